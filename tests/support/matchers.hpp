#pragma once

#include <gmock/gmock.h>

#include <string>

#include "skopos/core/error.hpp"
#include "skopos/core/pose.hpp"
#include "skopos/core/random.hpp"

namespace skopos::test {

MATCHER_P3(PoseNear, expected, metres, radians, "") {
  const Pose wanted(expected);
  const double distance = (arg.translation() - wanted.translation()).norm();
  const double angle = AngleBetween(arg, wanted);
  *result_listener << "which is off by " << distance << " m and " << angle << " rad";
  return distance <= metres && angle <= radians;
}

MATCHER_P2(VectorNear, expected, tolerance, "") {
  *result_listener << "which is off by " << (arg - expected).norm();
  return (arg - expected).norm() <= tolerance;
}

// The message of the InputError that the action throws: EXPECT_THAT(Refusal(...), HasSubstr(...)).
template <class Action>
std::string Refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

// Any orientation, within a metre of the origin along each axis.
inline Pose RandomPose(Random& random) {
  return MakePose(
      Eigen::Vector3d{random.Uniform(-1, 1), random.Uniform(-1, 1), random.Uniform(-1, 1)},
      Eigen::Quaterniond{random.Normal(), random.Normal(), random.Normal(), random.Normal()});
}

}  // namespace skopos::test
