#include "parts/model/solid.hpp"

#include <algorithm>
#include <optional>

#include "skopos/core/detail/surface_points.hpp"

namespace skopos::algorithms {
namespace {

constexpr int kSide = 32;  // Voxels along each axis of the bounding box.
constexpr int kProbes = 128;

struct Crossing {
  float z;
  bool enters;
};

// Where the line through `point` along z meets a triangle.
std::optional<Crossing> Cross(const Eigen::Vector2f& point, const Eigen::Vector3f& a,
                              const Eigen::Vector3f& b, const Eigen::Vector3f& c) {
  const auto area = [&](const Eigen::Vector3f& p, const Eigen::Vector3f& q) {
    return (p.x() - point.x()) * (q.y() - point.y()) - (q.x() - point.x()) * (p.y() - point.y());
  };
  const Eigen::Array3f shares(area(b, c), area(c, a), area(a, b));
  if (shares.sum() == 0 || ((shares < 0).any() && (shares > 0).any())) return std::nullopt;
  return Crossing{(shares * Eigen::Array3f(a.z(), b.z(), c.z())).sum() / shares.sum(),
                  shares.sum() < 0};
}

}  // namespace

Solid::Solid(const Mesh& mesh, double allowed_overlap_m)
    : bounds_(mesh.Bounds().cast<float>()),
      voxels_per_m_(float{kSide} / bounds_.sizes().array().max(1e-6F)),
      voxels_(std::size_t{kSide} * kSide * kSide) {
  Fill(mesh);
  PlaceProbes(mesh, static_cast<float>(allowed_overlap_m));
}

void Solid::Fill(const Mesh& mesh) {
  std::vector<Eigen::Vector3f> in_voxels;
  in_voxels.reserve(mesh.vertices.size());
  for (const Eigen::Vector3f& vertex : mesh.vertices) {
    in_voxels.emplace_back((vertex - bounds_.min()).array() * voxels_per_m_ - 0.5F);
  }
  std::vector<Crossing> crossings;
  for (int column = 0; column < kSide * kSide; ++column) {
    // A little off the grid, so that the line misses the diagonals of a box's faces.
    const Eigen::Vector2f point = Eigen::Vector2i(column / kSide, column % kSide).cast<float>() +
                                  Eigen::Vector2f(0.013, 0.007);
    crossings.clear();
    for (const auto& [a, b, c] : mesh.triangles) {
      const auto crossing = Cross(point, in_voxels[a], in_voxels[b], in_voxels[c]);
      if (crossing) crossings.push_back(*crossing);
    }
    for (int z = 0; z < kSide; ++z) {
      int winding = 0;
      for (const Crossing& crossing : crossings) {
        if (crossing.z < static_cast<float>(z)) winding += crossing.enters ? 1 : -1;
      }
      voxels_[column * kSide + z] = winding > 0;
    }
  }
}

void Solid::PlaceProbes(const Mesh& mesh, float depth_m) {
  const auto is_deep = [&](const Eigen::Vector3f& point) {
    return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
      const Eigen::Vector3f step = 0.9F * depth_m * Eigen::Vector3f::Unit(axis);
      return Contains(point + step) && Contains(point - step);
    });
  };
  for (const auto& [position, normal] : detail::SampleOriented(mesh, kProbes)) {
    const Eigen::Vector3f probe = position - depth_m * normal;
    if (is_deep(probe)) probes_.push_back(probe);
  }
}

bool Solid::Contains(const Eigen::Vector3f& point) const {
  const Eigen::Array3f place = (point - bounds_.min()).array() * voxels_per_m_;
  if (!((place >= 0).all() && (place < kSide).all())) return false;
  const Eigen::Array3i voxel = place.cast<int>();
  return voxels_[(voxel.x() * kSide + voxel.y()) * kSide + voxel.z()];
}

bool Solid::HoldsProbeOf(const Solid& other, const Pose& this_from_other) const {
  const Eigen::Matrix3f rotation = this_from_other.linear().cast<float>();
  const Eigen::Vector3f shift = this_from_other.translation().cast<float>();
  return std::ranges::any_of(other.probes_, [&](const Eigen::Vector3f& probe) {
    return Contains(rotation * probe + shift);
  });
}

bool Solid::Intersects(const Solid& other, const Pose& this_from_other) const {
  const Eigen::Vector3d other_centre = this_from_other * other.bounds_.center().cast<double>();
  if (bounds_.exteriorDistance(other_centre.cast<float>()) > other.bounds_.diagonal().norm() / 2) {
    return false;
  }
  return HoldsProbeOf(other, this_from_other) ||
         other.HoldsProbeOf(*this, this_from_other.inverse());
}

}  // namespace skopos::algorithms
