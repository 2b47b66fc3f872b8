#pragma once

#include "parts/likelihood/kernels.hpp"
#include "parts/model/creases.hpp"
#include "parts/model/rests.hpp"
#include "parts/model/solid.hpp"
#include "skopos/algorithms/parts/part_tracker.hpp"
#include "skopos/core/detail/surface_points.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos::algorithms {

// A part's shape in the forms that the tracker needs.
//
// A step of a pose is a shift of the part's centre, then a turn about that centre as a rotation
// vector, both along the camera's axes.
class PartModel {
 public:
  PartModel(const Part& part, const PartTrackerOptions& options);

  const Symmetry& symmetry() const { return symmetry_; }
  const Solid& solid() const { return solid_; }
  const Creases& creases() const { return creases_; }
  const std::vector<Rest>& rests() const { return rests_; }
  const Eigen::AlignedBox3d& bounds() const { return bounds_; }
  double radius_m() const { return bounds_.diagonal().norm() / 2; }

  // Of its silhouette, on average over all directions (Cauchy's formula).
  double typical_area_m2() const { return typical_area_m2_; }

  // On the full mesh. However many are taken from the front, they are spread evenly.
  const std::vector<detail::OrientedPoint>& points() const { return points_; }

  Eigen::Vector3d Centre(const Pose& pose) const { return pose * bounds_.center(); }
  Pose Centred(const Eigen::Vector3d& centre, const Eigen::Quaterniond& rotation) const;
  Pose Stepped(const Pose& pose, const Vector6d& step) const;
  Vector6d StepBetween(const Pose& from, const Pose& to) const;

  // About how far its surface moves between two poses, allowing for symmetry.
  double Distance(const Pose& a, const Pose& b) const;

  // Takes out of a step the turns that do not change the part's looks.
  Matrix6d Showing(const Pose& pose) const;

  // After a random step that shows.
  Pose Jittered(const Pose& pose, double position_sigma_m, double rotation_sigma_rad,
                Random& random) const;

  // How far its lowest point is under the table; 0 if it is above.
  double DepthUnder(const Table& table, const Pose& pose) const;

  // The pixels that it may cover. Empty if it is out of view, or touches the camera.
  Window WindowOn(const Intrinsics& grid, const Pose& pose) const;

  void Render(const LikelihoodKernels& kernels, const Intrinsics& grid, const Pose& pose,
              const Window& window, Patch& inverse_depth) const;

 private:
  struct Meshes;
  PartModel(const Part& part, const Meshes& meshes, const PartTrackerOptions& options);

  Symmetry symmetry_;
  Eigen::AlignedBox3d bounds_;
  Eigen::AlignedBox3d drawn_bounds_;
  double typical_area_m2_;
  std::vector<detail::OrientedPoint> points_;
  Surface surface_;
  Solid solid_;
  Creases creases_;
  std::vector<Rest> rests_;
};

}  // namespace skopos::algorithms
