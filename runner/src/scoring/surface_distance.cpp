#include "scoring/surface_distance.hpp"

#include <cmath>
#include <nanoflann.hpp>

#include "skopos/core/detail/surface_points.hpp"

namespace skopos::runner {
namespace {

constexpr int kModelPoints = 8192;
constexpr int kQueryStride = 32;  // The mean is taken over every so many of them.

using Points = Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor>;

}  // namespace

struct SurfaceDistance::Model {
  explicit Model(const Mesh& mesh)
      : points(detail::SampleSurface(mesh, kModelPoints).transpose()), tree(3, std::cref(points)) {}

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

double SurfaceDistance::PointToPoint(const Pose& a, const Pose& b) const {
  double sum_m = 0;
  for (int i = kQueryStride / 2; i < kModelPoints; i += kQueryStride) {
    const Eigen::Vector3d point = model_->points.row(i);
    sum_m += (a * point - b * point).norm();
  }
  return sum_m * kQueryStride / kModelPoints;
}

}  // namespace skopos::runner
