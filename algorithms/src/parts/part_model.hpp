#pragma once

#include "parts/likelihood/kernels.hpp"
#include "parts/solid.hpp"
#include "skopos/algorithms/parts/part_tracker.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos::algorithms {

// A part's shape in the forms that the tracker needs.
//
// A step of a pose is a shift of the part's centre along the camera's axes, then a turn about that
// centre as a rotation vector along the part's own.
class PartModel {
 public:
  PartModel(const Part& part, const PartTrackerOptions& options);

  const Symmetry& symmetry() const { return symmetry_; }
  const Solid& solid() const { return solid_; }
  const Eigen::AlignedBox3d& bounds() const { return bounds_; }

  Eigen::Vector3d Centre(const Pose& pose) const { return pose * bounds_.center(); }
  Pose Stepped(const Pose& pose, const Vector6d& step) const;
  Vector6d StepBetween(const Pose& from, const Pose& to) const;

  // False if no turn about that axis of the part changes its looks.
  bool ShowsTurnAbout(int axis) const;

  // How far its lowest point is under the table; 0 if it is above.
  double DepthUnder(const Table& table, const Pose& pose) const;

  // The pixels that it may cover. Empty if it is out of view, or touches the camera.
  Window WindowOn(const Intrinsics& grid, const Pose& pose) const;

  void Render(const LikelihoodKernels& kernels, const Intrinsics& grid, const Pose& pose,
              const Window& window, Patch& inverse_depth) const;

 private:
  PartModel(const Part& part, const Mesh& mesh, const PartTrackerOptions& options);

  Symmetry symmetry_;
  Eigen::AlignedBox3d bounds_;
  Surface surface_;
  Solid solid_;
};

}  // namespace skopos::algorithms
