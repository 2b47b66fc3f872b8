#include "scoring/surface_distance.hpp"

#include <algorithm>
#include <cmath>
#include <nanoflann.hpp>

#include "skopos/core/random.hpp"

namespace skopos::runner {
namespace {

constexpr int kModelPoints = 8192;
constexpr int kQueryStride = 32;  // The mean is taken over every so many of them.

using Points = Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor>;

Points SampleSurface(const Mesh& mesh) {
  const auto corner = [&](std::size_t triangle, int i) -> Eigen::Vector3d {
    return mesh.vertices[mesh.triangles[triangle][i]].cast<double>();
  };
  std::vector<double> area_so_far;
  double area = 0;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    area += (corner(t, 1) - corner(t, 0)).cross(corner(t, 2) - corner(t, 0)).norm();
    area_so_far.push_back(area);
  }
  Random random(0, "surface");
  Points points(kModelPoints, 3);
  for (int i = 0; i < kModelPoints; ++i) {
    const std::size_t t = std::ranges::lower_bound(area_so_far, area * (i + 0.5) / kModelPoints) -
                          area_so_far.begin();
    const double reach = std::sqrt(random.Uniform());
    const double across = random.Uniform();
    points.row(i) =
        (1 - reach) * corner(t, 0) + reach * ((1 - across) * corner(t, 1) + across * corner(t, 2));
  }
  return points;
}

}  // namespace

struct SurfaceDistance::Model {
  explicit Model(const Mesh& mesh) : points(SampleSurface(mesh)), tree(3, std::cref(points)) {}

  Points points;
  nanoflann::KDTreeEigenMatrixAdaptor<Points, 3, nanoflann::metric_L2_Simple> tree;
};

SurfaceDistance::SurfaceDistance(const Mesh& mesh) : model_(std::make_unique<Model>(mesh)) {}

SurfaceDistance::~SurfaceDistance() = default;

double SurfaceDistance::Between(const Pose& a, const Pose& b) const {
  const Pose b_from_a = b.inverse() * a;
  double sum_m = 0;
  for (int i = kQueryStride / 2; i < kModelPoints; i += kQueryStride) {
    const Eigen::Vector3d point = b_from_a * Eigen::Vector3d(model_->points.row(i));
    Eigen::Index nearest = 0;
    double squared_m = 0;
    model_->tree.query(point.data(), 1, &nearest, &squared_m);
    sum_m += std::sqrt(squared_m);
  }
  return sum_m * kQueryStride / kModelPoints;
}

}  // namespace skopos::runner
