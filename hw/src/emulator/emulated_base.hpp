#pragma once

#include <optional>
#include <set>

#include "emulator/firmware.hpp"
#include "emulator/pseudo_terminal.hpp"
#include "skopos/core/random.hpp"
#include "skopos/hw/detail/emulator.hpp"

namespace skopos::hw {

using ActiveFaults = std::set<EmulatedFault::Kind>;

// A rig's base behind a firmware and a serial line.
class EmulatedBase {
 public:
  EmulatedBase(Rig& rig, const EmulatorOptions& options, std::filesystem::path port);

  const std::filesystem::path& port() const { return port_; }
  bool has_client() const { return line_ && line_->IsOpened(); }

  void SetFaults(const ActiveFaults& faults);

  // Obeys what comes within the timeout. The clock counts from the first connection.
  void Listen(Time timeout, Time clock);

  // Returns whether the sample has completed a cycle of the firmware.
  bool Serve(const Sample& sample, Time clock);

 private:
  void SetWheels(double left_m_per_s, double right_m_per_s);
  void Count(const WheelTicks& ticks, Time time);
  BaseSenses SensesAt(Time clock) const;
  void Send(std::string_view bytes);

  Rig& rig_;
  const EmulatorOptions& options_;
  BaseDevice device_;
  std::filesystem::path port_;
  std::optional<PseudoTerminal> line_;
  std::unique_ptr<Firmware> firmware_;
  Random random_;
  ActiveFaults faults_;

  BaseSenses origin_;  // Where the counters and the clock start.
  BaseSenses senses_;
  WheelTicks ticks_;
  std::optional<Time> ticks_time_;
  std::optional<Time> gyro_time_;
  bool awaits_gyro_ = false;
};

}  // namespace skopos::hw
