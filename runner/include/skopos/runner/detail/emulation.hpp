#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "skopos/hw/detail/emulator.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// A scenario's simulation, or its recording, served as devices.
class Emulation {
 public:
  // `out` is a new or empty folder for the truth on the host's time line, while a client is there.
  Emulation(const Scenario& scenario, hw::EmulatorOptions options,
            const std::optional<std::filesystem::path>& out);
  ~Emulation();

  const hw::Emulator& emulator() const;

  // Returns false once the scene is over, and its client has gone or has had some seconds to go.
  bool Step();

  void Finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace skopos::runner
