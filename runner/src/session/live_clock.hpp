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

// Makes a rig that waits behave like one that does not. It keeps the time until which the stages
// would be busy. Meanwhile inputs queue, each camera's newest frame pushing out its older one, and
// commands are held back. Nothing sleeps, so the time that simulation or reading takes does not
// count. Its times are those since the run's start, on the rig's clock.
class LiveClock {
 public:
  struct Input {
    Value value;
    Time age;  // How long ago it was measured.
  };

  void Offer(Input input, Time now);

  // The oldest input, with its wait added to its age, if the stages are free for it by `now`.
  std::optional<Input> Take(Time now);

  // Books the work on the input last taken, and the commands that it ended in.
  void Book(Time took, const std::vector<Command>& commands);
  std::vector<Command> TakeCommands(Time now);

  std::int64_t dropped_frames() const { return dropped_; }

 private:
  Time busy_until_{};
  std::deque<std::pair<Time, Input>> inputs_;      // Each with its arrival.
  std::deque<std::pair<Time, Command>> commands_;  // Each with the time at which it is ready.
  std::int64_t dropped_ = 0;
};

}  // namespace skopos::runner
