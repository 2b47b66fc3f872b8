#pragma once

#include <Eigen/Core>
#include <optional>
#include <string_view>

#include "skopos/core/devices.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/map.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/samples.hpp"

// Poses on the floor, and how a differential drive moves between them.
namespace skopos::algorithms {

// x and y in metres, then the heading in radians. Every function here wraps the heading.
using PlanarPose = Eigen::Vector3d;

PlanarPose ToPlanar(const Pose& pose);
PlanarPose Compose(const PlanarPose& a_from_b, const PlanarPose& b_from_c);  // Gives a_from_c.
PlanarPose Between(const PlanarPose& a_from_b, const PlanarPose& a_from_c);  // Gives b_from_c.

// The derivatives of Compose by its first and by its second argument.
struct CompositionJacobians {
  Eigen::Matrix3d by_pose;
  Eigen::Matrix3d by_motion;
};
CompositionJacobians DifferentiateCompose(const PlanarPose& pose, const PlanarPose& motion);

struct UncertainPose {
  PlanarPose mean = PlanarPose::Zero();
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();

  // This pose after a motion whose error is independent of its own: one step of dead reckoning.
  UncertainPose Then(const UncertainPose& motion) const;

  RobotPose ToRobotPose() const;
};

// Where the map says that a robot starts, if it does.
std::optional<UncertainPose> FindStart(const Map& map, std::string_view robot);

// Variances grow with travel, so they do not depend on the rate of the samples.
struct MotionNoise {
  double wheel_variance_m = 1e-6;     // Of each wheel's travel, in square metres a metre.
  double sideways_variance_m = 1e-8;  // Of a slide across the wheels, likewise.

  void Declare(OptionSet& options);
};

// A move along one circular arc.
struct Motion {
  double forward_m = 0;  // Along the arc.
  double turn_rad = 0;
  Eigen::Matrix2d arc_covariance = Eigen::Matrix2d::Zero();  // Of those two.
  UncertainPose step;                                        // start_from_end.
  double duration_s = 0;                                     // 0 if it is not known.
};

// start_from_end for an arc, and its derivative by the arc's length and turn.
PlanarPose ArcEnd(double forward_m, double turn_rad);
Eigen::Matrix<double, 3, 2> DifferentiateArcEnd(double forward_m, double turn_rad);

// The motion between two readings of the encoders.
Motion MotionBetween(const WheelTicks& from, const WheelTicks& to, const WheelGeometry& wheels,
                     const MotionNoise& noise);

// The same from a base's own dead reckoning, with the noise of wheels that far apart.
Motion MotionBetween(const Odometry& from, const Odometry& to, double wheel_separation_m,
                     const MotionNoise& noise);

}  // namespace skopos::algorithms
