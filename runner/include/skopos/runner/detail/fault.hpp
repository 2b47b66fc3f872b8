#pragma once

#include <optional>
#include <string>

#include "skopos/core/options.hpp"

namespace skopos::runner {

// Something that a scenario has go wrong with a sensor, whichever rig it belongs to.
struct Fault {
  enum class Kind { kDrop, kDead, kLatency, kCover, kLight };

  std::string name;
  Kind kind = Kind::kDrop;
  std::string sensor = "camera";
  std::optional<std::string> device;
  double time_s = 0;
  std::optional<double> duration_s;
  std::optional<double> every_s;
  std::optional<double> share;
  std::optional<double> delay_s;
  std::optional<double> jitter_s;
  std::optional<double> brightness;
  Setting given;  // To blame if the rig has no such sensor.

  bool IsActive(double elapsed_s) const;
  void Declare(OptionSet& options);
};

}  // namespace skopos::runner
