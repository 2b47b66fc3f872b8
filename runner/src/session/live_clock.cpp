#include "session/live_clock.hpp"

#include <algorithm>

#include "skopos/core/frame.hpp"

namespace skopos::runner {

void LiveClock::Offer(Input input, Time now) {
  if (input.value.type() == Frame::kTypeName) {
    const auto older = std::find_if(inputs_.rbegin(), inputs_.rend(), [&](const auto& waiting) {
      const Value& value = waiting.second.value;
      return value.type() == Frame::kTypeName && value.subject() == input.value.subject();
    });
    if (older != inputs_.rend()) {
      inputs_.erase(std::next(older).base());
      ++dropped_;
    }
  }
  inputs_.emplace_back(now, std::move(input));
}

std::optional<LiveClock::Input> LiveClock::Take(Time now) {
  if (inputs_.empty() || busy_until_ > now) return std::nullopt;
  auto [arrival, input] = std::move(inputs_.front());
  inputs_.pop_front();
  busy_until_ = std::max(busy_until_, arrival);
  input.age += busy_until_ - arrival;
  return input;
}

void LiveClock::Book(Time took, const std::vector<Command>& commands) {
  busy_until_ += took;
  for (const Command& command : commands) commands_.emplace_back(busy_until_, command);
}

std::vector<Command> LiveClock::TakeCommands(Time now) {
  std::vector<Command> due;
  for (; !commands_.empty() && commands_.front().first <= now; commands_.pop_front()) {
    due.push_back(std::move(commands_.front().second));
  }
  return due;
}

}  // namespace skopos::runner
