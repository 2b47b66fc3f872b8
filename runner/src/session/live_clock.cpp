#include "session/live_clock.hpp"

namespace skopos::runner {

void LiveClock::Offer(Value frame, Time now) {
  if (waiting_) ++dropped_;
  waiting_ = std::move(frame);
  arrival_ = now;
}

std::optional<Value> LiveClock::TakeFrame(Time now) {
  return StartOf(arrival_) <= now ? std::exchange(waiting_, std::nullopt) : std::nullopt;
}

void LiveClock::Book(Time arrival, Time took, const std::vector<Command>& commands) {
  busy_until_ = StartOf(arrival) + took;
  for (const Command& command : commands) commands_.emplace_back(*busy_until_, command);
}

std::vector<Command> LiveClock::TakeCommands(Time now) {
  std::vector<Command> due;
  for (; !commands_.empty() && commands_.front().first <= now; commands_.pop_front()) {
    due.push_back(std::move(commands_.front().second));
  }
  return due;
}

}  // namespace skopos::runner
