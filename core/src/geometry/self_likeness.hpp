#pragma once

#include <optional>
#include <vector>

#include "skopos/core/mesh.hpp"
#include "skopos/core/pose.hpp"

namespace skopos {

// Tests whether a motion takes a mesh onto itself, to within 2 % of its middle side. Smaller
// features, and the facets of a round shape with 12 sides or more, are overlooked.
class SelfLikeness {
 public:
  // The mesh must outlive this.
  explicit SelfLikeness(const Mesh& mesh);

  bool Survives(const Pose& motion) const;

 private:
  struct Triangle {
    std::array<Eigen::Vector3f, 3> corners;
    Eigen::AlignedBox3f reach;  // Its bounds, grown by the tolerance.
  };

  void Prepare() const;
  bool IsNearSurface(const Eigen::Vector3f& point) const;

  const Mesh& mesh_;
  float tolerance_m_ = 0;
  Eigen::Vector3d centroid_ = Eigen::Vector3d::Zero();

  // Made when first needed: most shapes fail on their centroid alone.
  mutable std::vector<Triangle> triangles_;
  mutable std::vector<Eigen::Vector3f> probes_;
};

}  // namespace skopos
