#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "skopos/algorithms/odometry/kinematics.hpp"
#include "skopos/core/registry.hpp"
#include "skopos/core/stage.hpp"

namespace skopos::algorithms {

// The base of that name, or the first if the name is empty. Throws InputError if there is none.
const BaseDevice& ChooseBase(const Devices& devices, std::string_view name);

// Whether a base gives samples of the type with that kTypeName.
bool Gives(const BaseDevice& base, std::string_view type);

// Gives a stage one base's motions: from its ticks, or else from its ready-made odometry.
class Odometer {
 public:
  // Declares what Read reads: `Odometer::Inputs(registry.Add<S>(...)).Provides<RobotPose>()`.
  static StageType& Inputs(StageType& stage);

  // Throws InputError if the base gives neither.
  Odometer(const BaseDevice& base, const MotionNoise& noise);

  struct Reading {
    bool starts_leg = false;  // The robot is back at a start, with a new clock.

    // Since the last one. The first of a run or a leg stands still and takes no time.
    std::optional<Motion> motion;
  };

  // Call it in every step.
  Reading Read(const Context& context);

  const std::string& base() const { return base_; }
  const std::optional<WheelGeometry>& wheels() const { return wheels_; }  // Of the current leg.
  bool counts_ticks() const { return counts_ticks_; }
  double wheel_separation_m() const;  // A usual one, if the base does not state its own.

 private:
  std::string base_;
  std::optional<WheelGeometry> wheels_;
  MotionNoise noise_;
  bool counts_ticks_;
  std::optional<Value> last_;
};

}  // namespace skopos::algorithms
