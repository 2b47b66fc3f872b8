#include "skopos/algorithms/odometry/least_squares.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "odometry/least_squares/wheel_fit.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

constexpr std::array kSizeNames = {"wheel_separation", "left_wheel_diameter",
                                   "right_wheel_diameter"};
constexpr double kMostSigma = 0.01;
constexpr double kOutlierWeight = 0.25;
constexpr double kFarOff = 1.2;  // The solver finds its way from sizes within this factor.
constexpr double kLeastEvidenceM2 = 0.01;

// The nominal sizes, unless short stretches show that they are far off, as after a slip of units.
WheelGeometry FirstGuess(std::span<const MeasuredRun> runs, const WheelGeometry& nominal) {
  Eigen::Array2d products = Eigen::Array2d::Zero();
  Eigen::Array2d squares = Eigen::Array2d::Zero();
  for (const Comparison& comparison : CompareWithFixes(runs, nominal)) {
    products += comparison.by_wheels_m.array() * comparison.sensed_m.array();
    squares += comparison.by_wheels_m.array().square();
  }
  const auto gain = [&](int axis, double usual) {
    const double found = products[axis] / squares[axis];
    const bool is_far_off = found > 0 && std::max(found / usual, usual / found) > kFarOff;
    return squares[axis] > kLeastEvidenceM2 && is_far_off ? found : usual;
  };
  const double scale = gain(0, 1);
  WheelGeometry guess = nominal;
  guess.left_wheel_diameter_m *= scale;
  guess.right_wheel_diameter_m *= scale;
  guess.wheel_separation_m *= scale / gain(1, scale);
  return guess;
}

// Holds one size after another, until the rest are known.
WheelFit FitWhatShows(std::span<const Stretch> stretches, const WheelGeometry& start,
                      const LeastSquaresOptions& options, LeastSquaresResult& result) {
  std::array<bool, 3> held{};
  WheelFit fit = FitWheels(stretches, start, held, options);
  WheelGeometry& sigma = result.calibration.sigma.emplace();
  for (int i = 0; i < 3; ++i) {
    sigma.*kWheelSizes[i] =
        start.*kWheelSizes[i] * std::max(fit.independent_sigma[i], fit.jackknife_sigma[i]);
    if (fit.independent_sigma[i] > kMostSigma) result.unobservable.emplace_back(kSizeNames[i]);
  }
  for (int worst = 0; fit.independent_sigma.maxCoeff(&worst) > kMostSigma && !held[worst];) {
    held[worst] = true;
    result.held.emplace_back(kSizeNames[worst]);
    fit = FitWheels(stretches, start, held, options);
  }
  return fit;
}

// Over each stretch, the gyro's angle is its scale times the measured turn plus its bias times the
// time. The measured turn does not slip, so every stretch counts, but for outliers of its own.
void FitGyro(std::span<const Stretch> stretches, const WheelFit& fit, LeastSquaresResult& result) {
  struct Row {
    Eigen::Vector2d turn_and_time;
    double excess_rad = 0;
  };
  std::vector<Row> rows;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const Stretch& stretch = stretches[i];
    if (!stretch.gyro_rad) continue;
    const double turn_rad = stretch.SumOfArcs(fit.wheels)[1] - fit.errors[i].z();
    rows.push_back(
        {{turn_rad, ToSeconds(stretch.to.time - stretch.from.time)}, *stretch.gyro_rad - turn_rad});
  }
  if (rows.size() < 3) return;

  Eigen::Vector2d errors = Eigen::Vector2d::Zero();  // Of the scale, and the bias.
  Eigen::Vector2d priors(1e3, 1e3);
  for (int round = 0; round < 12; ++round) {
    std::vector<double> misses(rows.size());
    std::ranges::transform(rows, misses.begin(), [&](const Row& row) {
      return std::abs(row.excess_rad - row.turn_and_time.dot(errors));
    });
    std::vector<double> sorted = misses;
    std::ranges::sort(sorted);
    const double sigma_rad = std::max(1.48 * sorted[sorted.size() / 2], 1e-4);
    Eigen::Matrix2d information = priors.cwiseAbs2().cwiseInverse().asDiagonal();
    Eigen::Vector2d sum = Eigen::Vector2d::Zero();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const double weight = 1 / (sigma_rad * sigma_rad + misses[i] * misses[i] / 9);
      information += weight * rows[i].turn_and_time * rows[i].turn_and_time.transpose();
      sum += weight * rows[i].excess_rad * rows[i].turn_and_time;
    }
    errors = information.inverse() * sum;
    if (round == 6 && information.inverse()(0, 0) > kMostSigma * kMostSigma) {
      priors[0] = 1e-9;
      result.unobservable.emplace_back("gyro.scale");
      result.held.emplace_back("gyro.scale");
    }
  }
  const GyroCalibration gyro{1 + errors[0], errors[1]};
  if (std::abs(gyro.scale) < 0.01 || std::abs(gyro.scale) > 100 ||
      std::abs(gyro.bias_rad_per_s) > 10) {
    return Warn(
        "the gyro does not follow the base's turns, and is left out; check its unit and axis");
  }
  result.calibration.gyro = gyro;
  double squares = 0;
  for (const Row& row : rows) squares += std::pow(row.turn_and_time.dot(errors), 2);
  result.budget.gyro_m = std::sqrt(squares / static_cast<double>(rows.size()));
}

void AddUpErrors(std::span<const Stretch> stretches, const WheelGeometry& nominal,
                 const WheelFit& fit, ErrorBudget& budget) {
  double wheels = 0;
  double slip = 0;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const Stretch& stretch = stretches[i];
    const PlanarPose end = Reckon(stretch.steps, fit.wheels);
    wheels += Between(end, Reckon(stretch.steps, nominal)).squaredNorm();
    slip += fit.errors[i].squaredNorm() -
            end.head<2>().squaredNorm() * std::pow(stretch.from.sigma_rad, 2);
    for (const MeasuredRun::Fix& fix : {stretch.from, stretch.to}) {
      slip -= 2 * fix.sigma_m * fix.sigma_m + fix.sigma_rad * fix.sigma_rad;
    }
  }
  budget.wheels_m = std::sqrt(wheels / static_cast<double>(stretches.size()));
  budget.slip_m = std::sqrt(std::max(slip, 0.0) / static_cast<double>(stretches.size()));
}

}  // namespace

void LeastSquaresOptions::Declare(OptionSet& options) {
  options.Add("stretch", stretch_m, "The wheels' travel between the poses that are compared")
      .Unit("m")
      .Range(0.05, 1000);
  noise.Declare(options);
  options.Add("fix_sigma", fix_sigma_m, "Of a measured position that states none")
      .Unit("m")
      .Range(1e-5, 10);
  options.Add("fix_sigma_deg", fix_sigma_deg, "Of a measured heading, likewise")
      .Unit("deg")
      .Range(1e-3, 180);
  options.AddChoice("loss", is_robust, {{"cauchy", true}, {"squares", false}},
                    "Cauchy's lets a slip or a tracking fault count for little");
}

LeastSquaresResult CalibrateByLeastSquares(std::span<const MeasuredRun> runs,
                                           const WheelGeometry& nominal,
                                           const LeastSquaresOptions& options) {
  const WheelGeometry start = FirstGuess(runs, nominal);
  const std::vector<Stretch> stretches = CutStretches(runs, start, options.stretch_m);
  if (stretches.empty()) {
    throw InputError(
        "the base did not move between two measured poses, so there is nothing to fit");
  }
  LeastSquaresResult result{.calibration = {.nominal = nominal}};
  const WheelFit fit = FitWhatShows(stretches, start, options, result);
  for (const auto size : kWheelSizes) {
    if (fit.wheels.*size >= 0.001 && fit.wheels.*size <= 5) continue;
    throw InputError("no wheels fit these runs; check the units of the ticks and of the poses");
  }
  result.calibration.wheels = fit.wheels;
  result.base_from_marker = fit.base_from_marker;
  result.stretches = static_cast<int>(stretches.size());
  result.outliers = static_cast<int>(
      std::ranges::count_if(fit.weights, [](double weight) { return weight < kOutlierWeight; }));
  FitGyro(stretches, fit, result);
  AddUpErrors(stretches, nominal, fit, result.budget);
  return result;
}

}  // namespace skopos::algorithms
