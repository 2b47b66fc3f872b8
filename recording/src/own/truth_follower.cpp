#include "own/truth_follower.hpp"

#include <utility>

#include "skopos/core/estimates.hpp"

namespace skopos::recording::own {
namespace {

constexpr Time kEventsPeriod = std::chrono::milliseconds(100);

}  // namespace

TruthNews TruthFollower::At(const Sample& sample) {
  TruthNews news;
  if (truth_ == nullptr) return news;
  const bool is_new_leg = std::holds_alternative<LegStart>(sample.data);
  if (std::exchange(time_, sample.time) != sample.time || is_new_leg) {
    news.now = truth_->At(sample.time);
  }
  if (!events_time_ || std::chrono::abs(sample.time - *events_time_) >= kEventsPeriod) {
    events_time_ = sample.time;
    news.events = NewEvents();
  }
  return news;
}

std::vector<Value> TruthFollower::NewEvents() {
  std::optional<std::vector<Value>> events = truth_ != nullptr ? truth_->Events() : std::nullopt;
  if (!events || events->size() == told_events_.size()) return {};
  std::erase_if(*events, [&](const Value& event) {
    return !told_events_.emplace(event.time(), event.As<Event>()->kind, event.subject()).second;
  });
  return *std::move(events);
}

std::vector<Value> TruthFollower::Constants() const {
  return truth_ != nullptr ? truth_->Constants() : std::vector<Value>();
}

}  // namespace skopos::recording::own
