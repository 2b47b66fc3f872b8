#include "skopos/algorithms/odometry/online_calibrator.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <utility>

#include "odometry/online/surface_grid.hpp"
#include "odometry/wheel_sizes.hpp"

namespace skopos::algorithms {
namespace {

constexpr std::chrono::seconds kLatestScan(1);

// The match begins as wide as the pose is uncertain, and ends at the points' own noise.
constexpr std::array kMatchSigmasM = {0.15, 0.15, 0.08, 0.08, 0.04, 0.03, 0.03, 0.03};
constexpr double kUsualRangeM = 3;
constexpr int kLeastPoints = 15;

// A scan's points share the errors of the map and of their timing, which no number of them removes.
constexpr double kMatchSigmaM = 0.005;
constexpr double kMatchSigmaRad = 0.004;

constexpr double kSlipNis = 16.3;   // Exceeded by chance once in a thousand.
constexpr double kSlipSigma = 0.2;  // In metres and radians.

struct Reading {
  Time time{};
  WheelTicks ticks;
};

// The pose, and then the logarithm of each size over its nominal one.
struct Belief {
  Vector6d mean = Vector6d::Zero();
  Matrix6d covariance = Matrix6d::Zero();
};

struct Match {
  Belief belief;
  double nis = 0;
  int near = 0;
};

// The iterated Kalman update, which is Gauss-Newton on the scan's likelihood and the prior.
Match MatchScan(const Belief& prior, std::span<const SurfacePoint> points,
                const SurfaceGrid& grid) {
  const Eigen::Vector3d floor =
      Eigen::Vector3d(kMatchSigmaM, kMatchSigmaM, kMatchSigmaRad).cwiseAbs2();
  const Eigen::Matrix3d spread =
      prior.covariance.topLeftCorner<3, 3>() + Eigen::Matrix3d(floor.asDiagonal());
  const Eigen::Matrix<double, 6, 3> cross = prior.covariance.leftCols<3>();

  Eigen::Vector3d pull = Eigen::Vector3d::Zero();    // The innovation over its covariance.
  Eigen::Matrix3d weight = Eigen::Matrix3d::Zero();  // The inverse of that covariance.
  int near = 0;
  const double reach_m =
      2 * std::sqrt(spread(0, 0) + spread(1, 1) + spread(2, 2) * kUsualRangeM * kUsualRangeM);
  for (const double sigma_m : kMatchSigmasM) {
    if (sigma_m > std::max(reach_m, kMatchSigmasM.back())) continue;
    const Eigen::Vector3d shift = spread * pull;
    const SurfaceGrid::Fit fit = grid.Compare(points, prior.mean.head<3>() + shift, sigma_m);
    // In this form, a scan may say nothing along some direction.
    const Eigen::Matrix3d damping =
        (Eigen::Matrix3d::Identity() + fit.information * spread).inverse();
    pull = damping * (fit.information * shift - fit.gradient);
    weight = damping * fit.information;
    near = fit.near;
  }
  const Matrix6d covariance = prior.covariance - cross * weight * cross.transpose();
  return {{prior.mean + cross * pull, (covariance + covariance.transpose()) / 2},
          pull.dot(spread * pull),
          near};
}

}  // namespace

class OnlineCalibrator::Filter {
 public:
  Filter(const WheelGeometry& nominal, const OnlineCalibrationOptions& options)
      : nominal_(nominal), options_(options), grid_(options.cell_m) {
    belief_.covariance.diagonal().tail<3>().setConstant(
        std::pow(options.size_sigma_percent / 100, 2));
  }

  void Restart(const PlanarPose& start) {
    belief_.mean.head<3>() = pose_ = start;
    belief_.covariance.topRows<3>().setZero();
    belief_.covariance.leftCols<3>().setZero();
    readings_.clear();
    waiting_.reset();
    grid_ = SurfaceGrid(options_.cell_m);
  }

  bool AddTicks(const Reading& reading) {
    if (!std::isfinite(reading.ticks.left + reading.ticks.right)) return false;
    if (!readings_.empty()) {
      if (reading.time <= readings_.back().time) return false;
      pose_ = Compose(pose_, MotionOf(readings_.back(), reading).step.mean);
    }
    readings_.push_back(reading);
    const bool has_changed = UseWaitingScan();
    AdvanceTo(reading.time - kLatestScan);
    return has_changed;
  }

  bool AddScan(const RangeScan& scan, Time time) {
    const PlanarPose moved = Between(mapped_from_, pose_);
    const bool is_due = grid_.empty() || moved.head<2>().norm() >= options_.step_m ||
                        std::abs(moved.z()) >= ToRadians(options_.step_deg);
    if (!is_due || waiting_) return false;
    waiting_ = {time, FindSurfaces(scan)};
    return UseWaitingScan();
  }

  const PlanarPose& pose() const { return pose_; }

  WheelCalibration Calibration() const {
    WheelCalibration calibration{.wheels = Wheels(), .sigma = WheelGeometry(), .nominal = nominal_};
    for (int i = 0; i < 3; ++i) {
      *calibration.sigma.*kWheelSizes[i] =
          calibration.wheels.*kWheelSizes[i] * std::sqrt(belief_.covariance(3 + i, 3 + i));
    }
    return calibration;
  }

  int matched = 0;
  int skipped = 0;
  int slips = 0;

 private:
  WheelGeometry Wheels() const {
    WheelGeometry wheels = nominal_;
    for (int i = 0; i < 3; ++i) wheels.*kWheelSizes[i] *= std::exp(belief_.mean[3 + i]);
    return wheels;
  }

  Motion MotionOf(const Reading& from, const Reading& to) const {
    return MotionBetween(from.ticks, to.ticks, Wheels(), options_.noise);
  }

  void Predict(const Motion& motion) {
    const double separation_m = Wheels().wheel_separation_m;
    const double left_m = motion.forward_m - motion.turn_rad * separation_m / 2;
    const double right_m = motion.forward_m + motion.turn_rad * separation_m / 2;
    Eigen::Matrix<double, 2, 3> arc_by_sizes;
    arc_by_sizes << 0, left_m / 2, right_m / 2,  //
        -motion.turn_rad, -left_m / separation_m, right_m / separation_m;

    const auto [by_pose, by_motion] =
        DifferentiateCompose(belief_.mean.head<3>(), motion.step.mean);
    Matrix6d jacobian = Matrix6d::Identity();
    jacobian.topLeftCorner<3, 3>() = by_pose;
    jacobian.topRightCorner<3, 3>() =
        by_motion * DifferentiateArcEnd(motion.forward_m, motion.turn_rad) * arc_by_sizes;
    belief_.mean.head<3>() = Compose(belief_.mean.head<3>(), motion.step.mean);
    belief_.covariance = jacobian * belief_.covariance * jacobian.transpose();
    belief_.covariance.topLeftCorner<3, 3>() +=
        by_motion * motion.step.covariance * by_motion.transpose();
    belief_.covariance.diagonal().tail<3>().array() +=
        std::pow(options_.drift_percent / 100, 2) * (std::abs(left_m) + std::abs(right_m)) / 2;
  }

  // Moves the belief on to a time among the readings. The first of them is always at its time.
  void AdvanceTo(Time time) {
    while (readings_.size() > 1 && readings_[0].time < time) {
      Reading to = readings_[1];
      const Reading from = readings_[0];
      if (to.time > time) {
        const double share = ToSeconds(time - from.time) / ToSeconds(to.time - from.time);
        to = {time,
              {std::lerp(from.ticks.left, to.ticks.left, share),
               std::lerp(from.ticks.right, to.ticks.right, share)}};
        readings_[0] = to;
      } else {
        readings_.pop_front();
      }
      Predict(MotionOf(from, to));
    }
  }

  // A scan waits until the ticks have passed its time.
  bool UseWaitingScan() {
    if (!waiting_ || readings_.empty() || readings_.back().time < waiting_->first) return false;
    const auto [time, points] = *std::exchange(waiting_, std::nullopt);
    if (time < readings_.front().time) return false;
    AdvanceTo(time);
    const bool has_changed = !grid_.empty() && Correct(points);
    mapped_from_ = pose_ = belief_.mean.head<3>();
    grid_.Add(points, mapped_from_);
    for (std::size_t i = 1; i < readings_.size(); ++i) {
      pose_ = Compose(pose_, MotionOf(readings_[i - 1], readings_[i]).step.mean);
    }
    return has_changed;
  }

  bool Correct(std::span<const SurfacePoint> points) {
    Match match = MatchScan(belief_, points, grid_);
    const bool has_slipped = match.nis > kSlipNis;
    if (has_slipped) {
      Belief loose = belief_;
      loose.covariance.diagonal().head<3>().array() += kSlipSigma * kSlipSigma;
      match = MatchScan(loose, points, grid_);
    }
    if (match.near < kLeastPoints || !match.belief.mean.allFinite()) {
      ++skipped;
      return false;
    }
    ++(has_slipped ? slips : matched);
    belief_ = match.belief;
    return true;
  }

  WheelGeometry nominal_;
  OnlineCalibrationOptions options_;
  SurfaceGrid grid_;
  Belief belief_;
  std::deque<Reading> readings_;
  std::optional<std::pair<Time, std::vector<SurfacePoint>>> waiting_;
  PlanarPose pose_ = PlanarPose::Zero();
  PlanarPose mapped_from_ = PlanarPose::Zero();  // Where the last scan was taken.
};

void OnlineCalibrationOptions::Declare(OptionSet& options) {
  options.Add("step", step_m, "The travel after which a scan is used").Unit("m").Range(0.02, 10);
  options.Add("step_deg", step_deg, "Or the turn").Unit("deg").Range(1, 120);
  options.Add("cell", cell_m, "Of the grid; odometry must not err by more in a step")
      .Unit("m")
      .Range(0.05, 2);
  options.Add("size_sigma_percent", size_sigma_percent, "How wrong the nominal sizes may be")
      .Range(0.01, 20);
  options
      .Add("drift_percent", drift_percent, "How much they may change over a metre, as with a load")
      .Range(0, 10);
  noise.Declare(options);
}

OnlineCalibrator::OnlineCalibrator(const WheelGeometry& nominal,
                                   const OnlineCalibrationOptions& options, const PlanarPose& start)
    : filter_(std::make_unique<Filter>(nominal, options)) {
  Restart(start);
}

OnlineCalibrator::~OnlineCalibrator() = default;

bool OnlineCalibrator::AddTicks(const WheelTicks& ticks, Time time) {
  return filter_->AddTicks({time, ticks});
}
bool OnlineCalibrator::AddScan(const RangeScan& scan, Time time) {
  return filter_->AddScan(scan, time);
}
void OnlineCalibrator::Restart(const PlanarPose& start) { filter_->Restart(start); }
PlanarPose OnlineCalibrator::pose() const { return filter_->pose(); }
WheelCalibration OnlineCalibrator::calibration() const { return filter_->Calibration(); }
int OnlineCalibrator::matched() const { return filter_->matched; }
int OnlineCalibrator::skipped() const { return filter_->skipped; }
int OnlineCalibrator::slips() const { return filter_->slips; }

}  // namespace skopos::algorithms
