#pragma once

#include <span>
#include <vector>

#include "parts/model/part_model.hpp"

namespace skopos::algorithms {

// A part as it was found alone.
struct Member {
  const PartModel* model = nullptr;
  Pose pose = Pose::Identity();
  Matrix6d information = Matrix6d::Zero();  // Zero if it is hidden.
};

// Says that a member is at `first_from_second` from another, or from the camera.
struct Tie {
  static constexpr int kCamera = -1;  // For a part that is joined to a fixture.

  int first = kCamera;
  int second = 0;
  Pose first_from_second = Pose::Identity();
};

// The poses that best agree with both the members and the ties, by weighted least squares. What one
// member does not show, the others supply. A tie that the members clearly contradict is left out,
// so that parts can be seen to come apart. A member that no tie holds gets no pose.
std::vector<std::optional<Pose>> JoinMembers(std::span<const Member> members,
                                             std::vector<Tie> ties);

}  // namespace skopos::algorithms
