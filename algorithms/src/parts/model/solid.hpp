#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "skopos/core/mesh.hpp"
#include "skopos/core/pose.hpp"

namespace skopos::algorithms {

// The inside of a mesh, convex or not, for a test of intersection that is quick enough for every
// particle: probes under one part's surface are looked up in the other's voxels.
class Solid {
 public:
  // Parts may overlap by `allowed_overlap_m`, or mated faces would count as intersecting.
  Solid(const Mesh& mesh, double allowed_overlap_m);

  bool Contains(const Eigen::Vector3f& point) const;
  bool Intersects(const Solid& other, const Pose& this_from_other) const;

 private:
  void Fill(const Mesh& mesh);
  void PlaceProbes(const Mesh& mesh, float depth_m);
  bool HoldsProbeOf(const Solid& other, const Pose& this_from_other) const;

  Eigen::AlignedBox3f bounds_;
  Eigen::Array3f voxels_per_m_;
  std::vector<bool> voxels_;
  std::vector<Eigen::Vector3f> probes_;
};

}  // namespace skopos::algorithms
