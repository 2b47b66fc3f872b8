#include "skopos/algorithms/localisation/cooperative.hpp"

#include <utility>

#include "localisation/pose_states.hpp"

namespace skopos::algorithms {
namespace {

constexpr Eigen::Index kStates = 6;  // Of each robot.

}  // namespace

CooperativeEkf::CooperativeEkf(const SightingNoise& noise, double gate,
                               std::span<const RobotPrior> team)
    : noise_(noise), gate_(gate), displacements_(team.size()) {
  const Eigen::Index size = kStates * std::ssize(team);
  filter_ = {Eigen::VectorXd::Zero(size), Eigen::MatrixXd::Zero(size, size)};
  for (int i = 0; i < std::ssize(team); ++i) {
    StartPoseStates(team[i].start.value_or(UncertainPose()), team[i].wheel_sigmas, kStates * i,
                    filter_);
  }
}

void CooperativeEkf::Move(int robot, const Motion& motion) {
  displacements_.at(robot).Add(motion);
  if (displacements_[robot].IsLong()) CatchUp(robot);
}

void CooperativeEkf::CatchUp(int robot) {
  MovePoseStates(std::exchange(displacements_.at(robot), {}), kStates * robot, filter_);
}

std::optional<Innovation> CooperativeEkf::SeeRobot(int observer, int seen,
                                                   const Sighting& sighting) {
  CatchUp(seen);
  return Update(observer, seen, filter_.mean.segment<2>(kStates * seen), sighting);
}

std::optional<Innovation> CooperativeEkf::SeePoint(int observer, const Eigen::Vector2d& point_m,
                                                   const Sighting& sighting) {
  return Update(observer, std::nullopt, point_m, sighting);
}

std::optional<Innovation> CooperativeEkf::Update(int observer, std::optional<int> seen,
                                                 const Eigen::Vector2d& point_m,
                                                 const Sighting& sighting) {
  if (!IsUsable(sighting) || seen == observer) return std::nullopt;
  CatchUp(observer);
  const Eigen::VectorXd before = filter_.mean;
  const ExpectedSighting expected(before.segment<3>(kStates * observer), point_m);
  Linearised<2, Eigen::Dynamic> measurement{expected.Residual(sighting),
                                            Eigen::Matrix2Xd::Zero(2, before.size()),
                                            noise_.Covariance(sighting.range_m)};
  measurement.jacobian.middleCols<3>(kStates * observer) = expected.by_pose;
  if (seen) measurement.jacobian.middleCols<2>(kStates * *seen) = expected.by_point;

  const std::optional<Innovation> innovation = filter_.Update(measurement, gate_);
  for (Eigen::Index first = 0; innovation && first < before.size(); first += kStates) {
    FollowCorrection(before.segment<2>(first), first, filter_);
  }
  return innovation;
}

UncertainPose CooperativeEkf::Estimate(int robot) const {
  return PoseAfter(displacements_.at(robot), kStates * robot, filter_);
}

}  // namespace skopos::algorithms
