#pragma once

#include <map>
#include <optional>
#include <string>

#include "skopos/core/calibration.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/samples.hpp"
#include "skopos/core/value.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// Lays the user's calibration files over what a rig says of its first camera and base.
class UserCalibration {
 public:
  // Records in `notes` each file that is used.
  UserCalibration(const CalibrationFiles& files, Devices devices,
                  std::map<std::string, std::string>& notes);

  // The devices as the stages are told of them.
  const Devices& devices() const { return devices_; }

  void Correct(Sample& sample) const;

  // A stage calibrates the gyro as corrected. This makes its estimate one of the gyro itself, so
  // that the new file can replace the loaded one. Any other value stays as it is.
  Value Uncorrect(const Value& estimate) const;

 private:
  Devices devices_;
  std::optional<WheelCalibration> wheels_;
};

}  // namespace skopos::runner
