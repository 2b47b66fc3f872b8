#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "skopos/algorithms/odometry/kinematics.hpp"
#include "skopos/core/time.hpp"

namespace skopos::algorithms {

// What a base sensed in one run, and where it was seen from outside. Each list is in time order.
struct MeasuredRun {
  // How far the left and the right wheel have turned, in whole turns from any zero.
  struct Wheels {
    Time time{};
    Eigen::Vector2d turns = Eigen::Vector2d::Zero();
  };
  struct Fix {
    Time time{};
    PlanarPose pose = PlanarPose::Zero();
    double sigma_m = 0;  // 0 if it is not known.
    double sigma_rad = 0;
  };
  // The integral of the gyro's rate about z, from any zero.
  struct Gyro {
    Time time{};
    double angle_rad = 0;
  };

  std::string name;
  std::optional<double> square_side_m;
  std::vector<Wheels> wheels;
  std::vector<Fix> fixes;
  std::vector<Gyro> gyro;

  // Interpolated. Each is absent outside the times of its list.
  std::optional<Eigen::Vector2d> TurnsAt(Time time) const;
  std::optional<double> GyroAngleAt(Time time) const;

  // The turns from reading to reading between two times that TurnsAt knows.
  std::vector<Eigen::Vector2d> StepsBetween(Time from, Time to) const;

  // The fixes at whose times the wheels are known.
  std::span<const Fix> UsableFixes() const;
};

// The length and the turn of the arc that the wheels roll in so many turns.
Eigen::Vector2d ArcOf(const Eigen::Vector2d& turns, const WheelGeometry& wheels);

// start_from_end after such steps.
PlanarPose Reckon(std::span<const Eigen::Vector2d> steps, const WheelGeometry& wheels);

// If the encoders count the wrong way, says which and how, in words. It compares them with the
// fixes or, failing those, the gyro.
std::optional<std::string> DiagnoseEncoders(std::span<const MeasuredRun> runs,
                                            const WheelGeometry& nominal);

}  // namespace skopos::algorithms
