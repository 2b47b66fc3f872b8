#include "odometry/least_squares/wheel_fit.hpp"

#include <ceres/tiny_solver.h>
#include <ceres/tiny_solver_autodiff_function.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace skopos::algorithms {
namespace {

using std::numbers::pi;

// The unknowns are the three sizes' relative changes, and then base_from_marker.
constexpr int kUnknowns = 6;
using Jet = ceres::Jet<double, kUnknowns>;

// Weak priors keep what the runs cannot show where it started.
constexpr double kSizePrior = 0.2;
constexpr double kHeldPrior = 1e-9;
constexpr double kMarkerPrior = 0.05;  // In metres and radians.

constexpr double kCauchyMedians = 3;  // An error of so many medians has half the weight.
constexpr double kLeastLossScale = 0.3;
constexpr int kRobustRounds = 3;
constexpr std::size_t kLeastRunsToLeaveOut = 5;
constexpr std::size_t kBlocks = 10;

double ValueOf(double number) { return number; }
double ValueOf(const Jet& number) { return number.a; }

// Reckoned less measured, in the marker's frame at the stretch's start.
template <class T>
std::array<T, 3> ErrorOf(const Stretch& stretch, const WheelGeometry& start, const T* unknowns) {
  using std::cos, std::sin;
  const T per_separation = 1.0 / ((1.0 + unknowns[0]) * start.wheel_separation_m);
  const T left_m = (1.0 + unknowns[1]) * (pi * start.left_wheel_diameter_m);
  const T right_m = (1.0 + unknowns[2]) * (pi * start.right_wheel_diameter_m);
  T x(0);
  T y(0);
  T turn(0);
  for (const Eigen::Vector2d& step : stretch.steps) {
    const T half = (right_m * step[1] - left_m * step[0]) * per_separation * 0.5;
    const T sinc = std::abs(ValueOf(half)) < 0.03 ? 1.0 - half * half / 6.0 : sin(half) / half;
    const T chord = (right_m * step[1] + left_m * step[0]) * 0.5 * sinc;
    x += chord * cos(turn + half);
    y += chord * sin(turn + half);
    turn += 2.0 * half;
  }
  const T* marker = unknowns + 3;
  x += (cos(turn) - 1.0) * marker[0] - sin(turn) * marker[1];
  y += sin(turn) * marker[0] + (cos(turn) - 1.0) * marker[1];

  const PlanarPose measured = stretch.Measured();
  const double whole_turns = std::round((ValueOf(turn) - measured.z()) / (2 * pi));
  return {cos(marker[2]) * x + sin(marker[2]) * y - measured.x(),
          cos(marker[2]) * y - sin(marker[2]) * x - measured.y(),
          turn - (measured.z() + 2 * pi * whole_turns)};
}

// The matrix that turns a stretch's error into three independent ones of unit variance.
Eigen::Matrix3d Whitening(const Stretch& stretch, WheelGeometry wheels,
                          const LeastSquaresOptions& options) {
  const double tick_rad =
      pi * wheels.left_wheel_diameter_m / (wheels.ticks_per_turn * wheels.wheel_separation_m);
  const auto covariance = [&](const MeasuredRun::Fix& fix) -> Eigen::Matrix3d {
    const double sigma_m = fix.sigma_m > 0 ? fix.sigma_m : options.fix_sigma_m;
    const double sigma_rad = fix.sigma_rad > 0 ? fix.sigma_rad : ToRadians(options.fix_sigma_deg);
    const double rounding = std::isfinite(tick_rad) ? tick_rad * tick_rad / 6 : 0;
    return Eigen::Vector3d(sigma_m * sigma_m, sigma_m * sigma_m, sigma_rad * sigma_rad + rounding)
        .asDiagonal();
  };
  wheels.ticks_per_turn = 1;
  UncertainPose pose{.covariance = covariance(stretch.from)};
  for (const Eigen::Vector2d& step : stretch.steps) {
    pose = pose.Then(MotionBetween(WheelTicks{}, {step[0], step[1]}, wheels, options.noise).step);
  }
  const Eigen::Matrix3d root = (pose.covariance + covariance(stretch.to)).llt().matrixL();
  return root.inverse();
}

// A cost functor as Ceres takes them.
struct Cost {
  std::span<const Stretch> stretches;
  WheelGeometry start;
  std::vector<Eigen::Matrix3d> whitenings;
  Vector6d priors;
  std::optional<double> loss_scale;  // Of Cauchy's loss.

  int NumResiduals() const { return static_cast<int>(3 * stretches.size()) + kUnknowns; }

  template <class T>
  void Whiten(std::size_t index, const T* unknowns, T* residual) const {
    const std::array<T, 3> error = ErrorOf(stretches[index], start, unknowns);
    const Eigen::Matrix3d& by = whitenings[index];
    for (int row = 0; row < 3; ++row) {
      residual[row] = by(row, 0) * error[0] + by(row, 1) * error[1] + by(row, 2) * error[2];
    }
  }

  template <class T>
  bool operator()(const T* unknowns, T* residuals) const {
    using std::log1p, std::sqrt;
    for (std::size_t i = 0; i < stretches.size(); ++i, residuals += 3) {
      Whiten(i, unknowns, residuals);
      if (!loss_scale) continue;
      // Shortened so that its square is the loss.
      const T size = (residuals[0] * residuals[0] + residuals[1] * residuals[1] +
                      residuals[2] * residuals[2]) /
                         (*loss_scale * *loss_scale) +
                     1e-9;
      const T shrink = sqrt(log1p(size) / size);
      for (int row = 0; row < 3; ++row) residuals[row] *= shrink;
    }
    for (int i = 0; i < kUnknowns; ++i) residuals[i] = unknowns[i] / priors[i];
    return true;
  }

  double MedianError(const Vector6d& unknowns) const {
    std::vector<double> sizes(stretches.size());
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      Eigen::Vector3d residual;
      Whiten(i, unknowns.data(), residual.data());
      sizes[i] = residual.norm();
    }
    const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() / 2);
    std::ranges::nth_element(sizes, middle);
    return *middle;
  }
};

void Solve(const Cost& cost, Vector6d& unknowns) {
  using Function = ceres::TinySolverAutoDiffFunction<Cost, Eigen::Dynamic, kUnknowns>;
  ceres::TinySolver<Function> solver;
  solver.options.function_tolerance = 1e-4;
  solver.Solve(Function(cost), &unknowns);
}

// The normal equations of some stretches at the solution.
struct Normal {
  Matrix6d information = Matrix6d::Zero();
  Vector6d gradient = Vector6d::Zero();
};

// The change from leaving out a group takes one Newton step (Quenouille 1956, Tukey 1958).
Eigen::Vector3d Jackknife(const std::map<std::size_t, Normal>& groups,
                          const Matrix6d& information) {
  const auto count = static_cast<double>(groups.size());
  Eigen::Array3d sum = Eigen::Array3d::Zero();
  Eigen::Array3d squares = Eigen::Array3d::Zero();
  for (const auto& [index, group] : groups) {
    const Vector6d change = Matrix6d(information - group.information).ldlt().solve(group.gradient);
    sum += change.head<3>().array();
    squares += change.head<3>().array().square();
  }
  return ((count - 1) / count * (squares - sum.square() / count)).max(0).sqrt();
}

void Assess(const Cost& cost, const Vector6d& solution, WheelFit& fit) {
  std::array<Jet, kUnknowns> unknowns;
  for (int i = 0; i < kUnknowns; ++i) unknowns[i] = Jet(solution[i], i);
  const std::size_t count = cost.stretches.size();
  const bool has_many_runs =
      cost.stretches.back().run - cost.stretches.front().run + 1 >= kLeastRunsToLeaveOut;

  std::map<std::size_t, Normal> groups;
  double squares = 0;
  for (std::size_t i = 0; i < count; ++i) {
    std::array<Jet, 3> residual;
    cost.Whiten(i, unknowns.data(), residual.data());
    const double size = Eigen::Vector3d(residual[0].a, residual[1].a, residual[2].a).norm();
    const double weight = cost.loss_scale ? 1 / (1 + std::pow(size / *cost.loss_scale, 2)) : 1;
    Normal& group = groups[has_many_runs ? cost.stretches[i].run : i * kBlocks / count];
    for (const Jet& row : residual) {
      group.information += weight * row.v * row.v.transpose();
      group.gradient += weight * row.a * row.v;
    }
    squares += weight * size * size;
    fit.weights.push_back(weight);
    fit.errors.emplace_back(ErrorOf(cost.stretches[i], cost.start, solution.data()).data());
  }

  // The stated noise counts as one more stretch, so that a few that fit by chance prove nothing.
  const double variance = (squares + 3) / (3 * static_cast<double>(count));
  Matrix6d information = Matrix6d::Zero();
  for (const auto& [index, group] : groups) information += group.information;
  information.diagonal() += variance * cost.priors.cwiseAbs2().cwiseInverse();
  const Eigen::LDLT<Matrix6d> factors(information);
  for (int i = 0; i < 3; ++i) {
    const Vector6d column = factors.solve(Vector6d(Vector6d::Unit(i)));
    fit.independent_sigma[i] = std::sqrt(variance * column[i]);
  }
  fit.jackknife_sigma = Jackknife(groups, information);
}

}  // namespace

WheelFit FitWheels(std::span<const Stretch> stretches, const WheelGeometry& start,
                   const std::array<bool, 3>& held, const LeastSquaresOptions& options) {
  Cost cost{.stretches = stretches, .start = start, .priors = Vector6d::Constant(kMarkerPrior)};
  for (int i = 0; i < 3; ++i) cost.priors[i] = held[i] ? kHeldPrior : kSizePrior;
  for (const Stretch& stretch : stretches)
    cost.whitenings.push_back(Whitening(stretch, start, options));

  Vector6d unknowns = Vector6d::Zero();
  for (int round = 0; round < (options.is_robust ? kRobustRounds : 1); ++round) {
    if (options.is_robust) {
      cost.loss_scale = std::max(kCauchyMedians * cost.MedianError(unknowns), kLeastLossScale);
    }
    Solve(cost, unknowns);
  }

  WheelFit fit{.wheels = start, .base_from_marker = unknowns.tail<3>()};
  for (int i = 0; i < 3; ++i) fit.wheels.*kWheelSizes[i] *= held[i] ? 1 : 1 + unknowns[i];
  Assess(cost, unknowns, fit);
  return fit;
}

}  // namespace skopos::algorithms
