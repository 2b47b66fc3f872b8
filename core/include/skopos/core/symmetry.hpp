#pragma once

#include <vector>

#include "skopos/core/pose.hpp"
#include "skopos/core/shape.hpp"

namespace skopos {

// The turns about its centre that leave a part looking the same.
class Symmetry {
 public:
  enum class Kind {
    kAutomatic,   // Whichever of the others the shape has.
    kNone,        //
    kRevolution,  // Any turn about its axis.
    kCylinder,    // Any turn about its axis, and end over end.
    kBox,         // Those of its bounding box: 4, 8 or 24 as no, two or three sides are equal.
    kSphere,      // Any turn.
  };

  Symmetry() = default;
  explicit Symmetry(const Shape& shape, Kind kind = Kind::kAutomatic);

  Kind kind() const { return kind_; }                        // Never kAutomatic.
  const Eigen::Vector3d& centre() const { return centre_; }  // Of the bounding box.
  bool IsRound() const { return kind_ == Kind::kRevolution || kind_ == Kind::kCylinder; }
  int axis() const { return axis_; }  // Of a round part: 0, 1 or 2 for its own x, y or z.

  // The separate turns, the identity first: x_from_part * turn looks like x_from_part. Those about
  // the axis of a round part are left out.
  const std::vector<Pose>& turns() const { return turns_; }

  // Of all the poses that look like `pose`, the one whose orientation is nearest `reference`'s.
  Pose Nearest(const Pose& pose, const Pose& reference) const;

 private:
  Kind kind_ = Kind::kNone;
  int axis_ = 2;
  Eigen::Vector3d centre_ = Eigen::Vector3d::Zero();
  std::vector<Pose> turns_ = {Pose::Identity()};
};

}  // namespace skopos
