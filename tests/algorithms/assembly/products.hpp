#pragma once

#include <string>
#include <vector>

#include "skopos/core/knowledge.hpp"
#include "skopos/core/symmetry.hpp"
#include "support/matchers.hpp"

namespace skopos::test {

inline Pose Turned(const Eigen::Vector3d& position, const Eigen::Vector3d& rotation_deg) {
  return MakePose(position, Eigen::Quaterniond(RotationFromVector(rotation_deg * ToRadians(1))));
}

inline const Shape kCube = Shape::OfBox(Eigen::Vector3d::Constant(0.036));
inline const Shape kRod = Shape::OfCylinder(0.02, 0.15);
inline const Pose kElbow = Turned({0.01, 0, 0.14}, {0, 90, 0});

// A cube that many sides along x and y.
inline Pose Cell(double x, double y, double z = 0) {
  return MakePose(0.036 * Eigen::Vector3d(x, y, z));
}

// Parts a, b, c and so on, of one shape and each of its own colour, each joined to the one before.
inline Knowledge Chain(const Shape& shape, const std::vector<Pose>& links) {
  Knowledge knowledge;
  for (std::size_t i = 0; i <= links.size(); ++i) {
    knowledge.parts.push_back({.name = std::string(1, static_cast<char>('a' + i)),
                               .shape = shape,
                               .colour = Rgb{static_cast<std::uint8_t>(20 * i), 0, 0}});
    if (i == 0) continue;
    knowledge.assembly.connections.push_back(
        {.parts = {knowledge.parts[i - 1].name, knowledge.parts[i].name},
         .first_from_second = links[i - 1]});
  }
  return knowledge;
}

// Any of the poses that look the same.
inline Pose Disguised(const Shape& shape, const Pose& pose, Random& random) {
  return Symmetry(shape).Nearest(pose, RandomPose(random));
}

}  // namespace skopos::test
