#include "parts/hybrid/track.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace skopos::algorithms {
namespace {

constexpr double kFramesPerS = 30;
constexpr double kFastestMPerS = 3;  // A faster jump was a mistake put right, not a motion.

// A user's initial pose is a rough guess.
const Prior kGuess = {.position_sigma_m = 0.012, .rotation_sigma_rad = 0.15};

// A part at rest creeps this far in a frame, so that its pose is a mean over the last few.
const Prior kCreep = {.position_sigma_m = 0.00015, .rotation_sigma_rad = 0.004};
constexpr double kMovedChiSquare = 12;

// A fit that is less sure than this along some way says little of the motion along it.
const Prior kUnshown = {.position_sigma_m = 0.003, .rotation_sigma_rad = 0.08};

// What no number of frames averages out: calibration, and the shape's own error.
const Prior kBias = {.position_sigma_m = 0.001, .rotation_sigma_rad = 0.01};

Matrix6d CovarianceOf(const Prior& prior) { return prior.Weights().cwiseInverse().asDiagonal(); }
Matrix6d Inverse(const Matrix6d& matrix) { return matrix.llt().solve(Matrix6d::Identity()); }

bool IsRefuted(const Agreement& agreement) {
  return agreement.contradicted > 0.3 || agreement.taken > 0.6;
}

}  // namespace

PartTrack::PartTrack(const Part& part, const PartModel& model, const PartTrackerOptions& options)
    : model_(&model),
      options_(&options),
      colours_(part),
      state_(part.initial_pose ? State::kHidden : State::kLost),
      pose_(part.initial_pose),
      last_pose_(part.initial_pose),
      covariance_(CovarianceOf(kGuess)) {}

void PartTrack::Predict(Time now) {
  elapsed_s_ = std::clamp(ToSeconds(now - now_), 0.25 / kFramesPerS, 10 / kFramesPerS);
  now_ = now;
  sighting_.reset();
  moves_on_ = false;
  if (!pose_) return;
  const PartTrackerOptions::Motion& motion = options_->motion;
  const double frames = elapsed_s_ * kFramesPerS;
  const Vector6d step =
      std::pow(motion.velocity_factor, std::sqrt(frames)) * elapsed_s_ * velocity_;
  const double spread = std::max(frames, state_ == State::kTracked ? 1.0 : 2.0);
  prior_ = {
      .pose = model_->Stepped(*pose_, step),
      .position_sigma_m = std::max(spread * motion.position_sigma_m, kCreep.position_sigma_m) +
                          0.25 * step.head<3>().norm(),
      .rotation_sigma_rad =
          std::max(std::sqrt(spread) * motion.rotation_sigma_rad, kCreep.rotation_sigma_rad) +
          0.25 * step.tail<3>().norm()};
  if (!was_ever_seen()) prior_ = {*pose_, kGuess.position_sigma_m, kGuess.rotation_sigma_rad};
}

void PartTrack::Adopt(const Sighting& sighting) {
  sighting_ = sighting;
  pose_ =
      last_pose_ ? model_->symmetry().Nearest(sighting.fit.pose, *last_pose_) : sighting.fit.pose;
  covariance_ = Inverse(sighting.fit.information + Matrix6d(kGuess.Weights().asDiagonal()));
}

// A Kalman filter for a part at rest, unless its innovation says that the part has moved.
void PartTrack::See(const Sighting& sighting) {
  const Matrix6d before = Inverse(covariance_ + elapsed_s_ * kFramesPerS * CovarianceOf(kCreep));
  Adopt(sighting);
  const Matrix6d& measured = sighting.fit.information;
  const Vector6d innovation = model_->StepBetween(*last_pose_, *pose_);
  const Matrix6d after = Inverse(before + measured);
  const Vector6d step = after * measured * innovation;
  const double chi_square = innovation.dot(before * step);
  const bool is_unmeasured = measured.isZero();
  if (chi_square < kMovedChiSquare && was_ever_seen() && !is_unmeasured) {
    pose_ = model_->Stepped(*last_pose_, step);
    covariance_ = after;
  }
  moves_on_ = state_ == State::kTracked;
}

void PartTrack::Find(const Sighting& sighting) {
  Adopt(sighting);
  moves_on_ = state_ == State::kTracked && last_agreement_.supporting > 0.5 &&
              model_->Distance(*last_pose_, *pose_) < kFastestMPerS * elapsed_s_;
}

void PartTrack::Unsee() {
  sighting_.reset();
  pose_ = state_ == State::kLost ? std::nullopt : last_pose_;
  moves_on_ = false;
}

void PartTrack::Carry(const Pose& pose) {
  pose_ = pose;
  if (!sighting_) moves_on_ = true;
}

void PartTrack::Conclude(const Agreement& held) {
  constexpr double kNewShare = 0.75;
  constexpr double kMovingMPerS = 0.03;
  if (!pose_) return;
  if (moves_on_) {
    Vector6d step = model_->Showing(*pose_) * model_->StepBetween(*last_pose_, *pose_);
    if (sighting_ && !sighting_->fit.information.isZero()) {
      // Along a way that the frame does not show, a velocity would run on unchecked.
      const Matrix6d& shown = sighting_->fit.information;
      step = Inverse(shown + Matrix6d(kUnshown.Weights().asDiagonal())) * shown * step;
    }
    velocity_ += kNewShare * (step / elapsed_s_ - velocity_);
  } else {
    velocity_.setZero();
  }
  last_pose_ = pose_;
  last_agreement_ = sighting_ ? sighting_->agreement : held;
  if (sighting_ || !IsRefuted(held)) refuted_since_.reset();
  if (sighting_) {
    state_ = State::kTracked;
    last_seen_ = now_;
    was_moving_ = velocity_.head<3>().norm() > kMovingMPerS;
    return;
  }
  state_ = State::kHidden;
  covariance_ += elapsed_s_ * CovarianceOf(kGuess);
  if (!IsRefuted(held)) return;
  refuted_since_ = refuted_since_.value_or(now_);
  if (ToSeconds(now_ - *refuted_since_) + elapsed_s_ > options_->patience_s) {
    state_ = State::kLost;
    pose_.reset();
    velocity_.setZero();
  }
}

double PartTrack::Surprise(const Eigen::Vector3d& centre) const {
  constexpr double kAnywhereM = 0.4;
  constexpr double kSnatchM = 0.08;
  constexpr double kNudgeM = 0.006;
  constexpr double kCarriedMPerS = 0.6;
  constexpr double kTimeToTakeS = 3;
  if (!last_pose_) return 3 * std::log(kAnywhereM) + 2;
  const double distance_m = (centre - model_->Centre(*last_pose_)).norm();
  const double unseen_s = std::abs(UnseenS());
  const auto spread_over = [&](double spread_m) {
    return 3 * std::log(spread_m) + std::pow(distance_m / spread_m, 2) / 2;
  };
  const double if_carried = spread_over(std::min(kAnywhereM, kSnatchM + kCarriedMPerS * unseen_s));
  if (state_ == State::kLost || refuted_since_) return if_carried;
  if (was_moving_) return if_carried + 1;
  // It is most likely where it was; the longer it is hidden, the less so.
  const double chance_taken = 0.2 * std::clamp(std::pow(unseen_s / kTimeToTakeS, 2), 0.01, 1.0);
  return std::min(spread_over(kNudgeM), if_carried - std::log(chance_taken));
}

PartEstimate PartTrack::Estimate() const {
  if (!pose_) return {};
  constexpr double kHiddenConfidence = 0.2;
  constexpr double kHalfLifeS = 2;
  const double seen = kHiddenConfidence + last_agreement_.supporting;
  const double unseen =
      kHiddenConfidence * (moves_on_ ? 1 : std::exp2(-std::abs(UnseenS()) / kHalfLifeS));
  const double confidence =
      (sighting_ ? std::min(seen, 1.0) : unseen) * (1 - last_agreement_.contradicted);
  return {PartPose{*pose_, covariance_ + CovarianceOf(kBias)}, {state_, confidence}};
}

}  // namespace skopos::algorithms
