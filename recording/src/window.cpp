#include "window.hpp"

#include <fmt/format.h>

#include <utility>

#include "playback.hpp"
#include "skopos/core/detail/forwarding_rig.hpp"
#include "skopos/core/error.hpp"
#include "timing.hpp"

namespace skopos::recording {
namespace {

class WindowRig final : public detail::ForwardingRig, private Truth {
 public:
  WindowRig(std::unique_ptr<Rig> rig, Time start, Time stop)
      : ForwardingRig(std::move(rig)), start_(start), stop_(stop) {}

  // A robot is no longer where it started.
  Givens givens() const override {
    Givens givens = inner().givens();
    if (givens.map && start_ > Time()) givens.map->starts.clear();
    return givens;
  }

  std::optional<Sample> Next() override {
    if (waiting_) return std::exchange(waiting_, std::nullopt);
    if (clock_.elapsed() > stop_) return std::nullopt;
    std::optional<Sample> sample = first_time_ ? Pull() : SkipToStart();
    if (!sample || clock_.elapsed() > stop_) {
      waiting_.reset();
      return std::nullopt;
    }
    if (!first_time_) first_time_ = sample->time;
    last_time_ = sample->time;
    return sample;
  }

  const Truth* truth() const override { return inner().truth() != nullptr ? this : nullptr; }

 private:
  std::optional<Sample> Pull() {
    std::optional<Sample> sample = inner().Next();
    if (sample) clock_.Advance(*sample);
    return sample;
  }

  // A start within a leg is announced as the leg was.
  std::optional<Sample> SkipToStart() {
    std::optional<Sample> sample = Pull();
    auto* playback = dynamic_cast<Playback*>(&inner());
    if (sample && playback != nullptr && start_ > Time()) playback->SkipTo(sample->time + start_);
    std::optional<Sample> leg;
    for (; sample && clock_.elapsed() < start_; sample = Pull()) {
      if (std::holds_alternative<LegStart>(sample->data)) leg = sample;
    }
    if (!sample || !leg || std::holds_alternative<LegStart>(sample->data)) return sample;
    leg->time = sample->time;
    std::get<LegStart>(leg->data).square_side_m.reset();  // What is left of it is no square.
    waiting_ = std::move(sample);
    return leg;
  }

  std::vector<Value> At(Time time) const override { return inner().truth()->At(time); }
  std::vector<Value> Constants() const override { return inner().truth()->Constants(); }

  std::optional<std::vector<Value>> Events() const override {
    std::optional<std::vector<Value>> events = inner().truth()->Events();
    if (!events) return events;
    std::erase_if(*events, [&](const Value& event) {
      return event.time() < first_time_.value_or(Time::max()) || event.time() > last_time_;
    });
    return events;
  }

  Time start_;
  Time stop_;
  RunClock clock_;
  std::optional<Time> first_time_;
  Time last_time_{};
  std::optional<Sample> waiting_;
};

}  // namespace

std::unique_ptr<Rig> KeepWindow(std::unique_ptr<Rig> rig, const Options& options, Time duration,
                                const std::filesystem::path& path) {
  if (options.start_s.value_or(0) == 0 && !options.stop_s) return rig;
  const Time start = FromSeconds(options.start_s.value_or(0));
  if (start > duration) {
    throw InputError(fmt::format("{} lasts {:.3f} s, so it cannot start at {} s", path.string(),
                                 ToSeconds(duration), *options.start_s));
  }
  return std::make_unique<WindowRig>(std::move(rig), start,
                                     options.stop_s ? FromSeconds(*options.stop_s) : Time::max());
}

}  // namespace skopos::recording
