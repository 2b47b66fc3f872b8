#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "skopos/core/commands.hpp"
#include "skopos/core/time.hpp"
#include "skopos/core/value.hpp"

namespace skopos::runner {

// Makes a rig that waits behave like one that does not. It keeps the time, on the rig's clock,
// until which the stages would be busy. Meanwhile only the newest frame is kept, and their commands
// are held back. Nothing sleeps, so the time that simulation or reading takes does not count.
class LiveClock {
 public:
  // Keeps a frame for when the stages are free, dropping any that is still waiting.
  void Offer(Value frame, Time now);

  // The waiting frame, if the stages are free for it by `now`.
  std::optional<Value> TakeFrame(Time now);

  // When work on something that has arrived can start.
  Time StartOf(Time arrival) const {
    return busy_until_ ? std::max(arrival, *busy_until_) : arrival;
  }
  Time frame_arrival() const { return arrival_; }

  // Books work on something that arrived then, and the commands that it ended in.
  void Book(Time arrival, Time took, const std::vector<Command>& commands);
  std::vector<Command> TakeCommands(Time now);

  std::int64_t dropped_frames() const { return dropped_; }

 private:
  std::optional<Time> busy_until_;
  std::optional<Value> waiting_;
  Time arrival_{};
  std::deque<std::pair<Time, Command>> commands_;
  std::int64_t dropped_ = 0;
};

}  // namespace skopos::runner
