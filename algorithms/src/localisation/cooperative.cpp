#include "skopos/algorithms/localisation/cooperative.hpp"

#include <utility>

#include "localisation/pose_states.hpp"

namespace skopos::algorithms {
namespace {

constexpr Eigen::Index kStates = 6;  // Of each robot.
constexpr int kMaxMisses = 6;
constexpr double kPushSigma = 0.3;  // In metres and in radians.

}  // namespace

CooperativeEkf::CooperativeEkf(const SightingNoise& noise, double gate,
                               std::span<const RobotPrior> team)
    : noise_(noise), gate_(gate), members_(team.size()) {
  const Eigen::Index size = kStates * std::ssize(team);
  filter_ = {Eigen::VectorXd::Zero(size), Eigen::MatrixXd::Zero(size, size)};
  for (int i = 0; i < std::ssize(team); ++i) {
    StartPoseStates(team[i].start.value_or(UncertainPose()), team[i].wheel_sigmas, kStates * i,
                    filter_);
  }
}

void CooperativeEkf::Move(int robot, const Motion& motion) {
  members_.at(robot).displacement.Add(motion);
  if (members_[robot].displacement.IsLong()) CatchUp(robot);
}

void CooperativeEkf::CatchUp(int robot) {
  MovePoseStates(std::exchange(members_.at(robot).displacement, {}), kStates * robot, filter_);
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
  Count(innovation.has_value(), observer, members_[observer].misses_as_observer);
  if (seen) Count(innovation.has_value(), *seen, members_[*seen].misses_as_seen);
  return innovation;
}

void CooperativeEkf::Count(bool is_used, int robot, int& misses) {
  misses = is_used ? 0 : misses + 1;
  if (misses < kMaxMisses) return;
  filter_.covariance.diagonal().segment<3>(kStates * robot).array() += kPushSigma * kPushSigma;
  misses = 0;
}

UncertainPose CooperativeEkf::Estimate(int robot) const {
  return PoseAfter(members_.at(robot).displacement, kStates * robot, filter_);
}

}  // namespace skopos::algorithms
