#include "scoring/alignment.hpp"

#include <Eigen/SVD>

namespace skopos::runner {

Eigen::Matrix3d NearestRotation(const Eigen::Matrix3d& matrix) {
  const Eigen::JacobiSVD<Eigen::Matrix3d> svd(matrix, Eigen::ComputeFullU | Eigen::ComputeFullV);
  Eigen::Matrix3d u = svd.matrixU();
  if (u.determinant() * svd.matrixV().determinant() < 0) u.col(2) *= -1;
  return u * svd.matrixV().transpose();
}

Pose AlignPositions(const std::vector<PosePair>& pairs) {
  const auto count = static_cast<double>(pairs.size());
  Eigen::Vector3d estimate_mean = Eigen::Vector3d::Zero();
  Eigen::Vector3d truth_mean = Eigen::Vector3d::Zero();
  for (const PosePair& pair : pairs) {
    estimate_mean += pair.estimate.translation() / count;
    truth_mean += pair.truth.translation() / count;
  }
  Eigen::Matrix3d correlation = Eigen::Matrix3d::Zero();
  for (const PosePair& pair : pairs) {
    correlation += (pair.truth.translation() - truth_mean) *
                   (pair.estimate.translation() - estimate_mean).transpose();
  }
  Pose truth_from_estimate = Pose::Identity();
  truth_from_estimate.linear() = NearestRotation(correlation);
  truth_from_estimate.translation() = truth_mean - truth_from_estimate.linear() * estimate_mean;
  return truth_from_estimate;
}

}  // namespace skopos::runner
