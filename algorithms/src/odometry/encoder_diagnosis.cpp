#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "odometry/stretches.hpp"
#include "skopos/algorithms/odometry/measured_run.hpp"

namespace skopos::algorithms {
namespace {

constexpr std::size_t kLeastComparisons = 5;
constexpr double kLeastTravelM = 0.5;
constexpr double kTinyMisfit = 0.003;
constexpr double kMostMisfit = 0.3;  // A wiring that leaves more unexplained explains nothing.
constexpr double kClearlyBetter = 4;

// One of the eight ways to connect two encoders. Each at most exchanges an arc's length and turn,
// and changes their signs.
struct Wiring {
  bool exchanges = false;
  double length_sign = 1;
  double turn_sign = 1;
  std::string_view fault;
  std::string_view keys;

  Eigen::Vector2d Undo(const Eigen::Vector2d& arc) const {
    return {length_sign * arc[exchanges ? 1 : 0], turn_sign * arc[exchanges ? 0 : 1]};
  }
};

// The simpler first, which wins where the runs cannot tell two apart.
constexpr std::array<Wiring, 8> kWirings = {{
    {},
    {true, 1, 1, "the left encoder is reversed", "reverse_left"},
    {true, -1, -1, "the right encoder is reversed", "reverse_right"},
    {false, 1, -1, "the left and right encoders are swapped", "left and right"},
    {false, -1, -1, "both encoders are reversed", "reverse_left and reverse_right"},
    {false, -1, 1, "the encoders are swapped, and both are reversed",
     "left, right, reverse_left and reverse_right"},
    {true, 1, -1, "the encoders are swapped, and the one read as left is reversed",
     "left, right and reverse_right"},
    {true, -1, 1, "the encoders are swapped, and the one read as right is reversed",
     "left, right and reverse_left"},
}};

std::vector<Comparison> CompareWithGyro(std::span<const MeasuredRun> runs,
                                        const WheelGeometry& wheels) {
  const double arm_m = wheels.wheel_separation_m / 2;
  std::vector<Comparison> comparisons;
  for (const MeasuredRun& run : runs) {
    const MeasuredRun::Wheels* from = nullptr;
    for (const MeasuredRun::Wheels& to : run.wheels) {
      const std::optional<double> angle_rad = run.GyroAngleAt(to.time);
      if (!angle_rad) continue;
      if (from == nullptr) from = &to;
      const Eigen::Vector2d arc_m =
          ArcOf(to.turns - from->turns, wheels).cwiseProduct(Eigen::Vector2d(1, arm_m));
      if (arc_m.norm() < arm_m) continue;
      comparisons.push_back({arc_m, {0, arm_m * (*angle_rad - *run.GyroAngleAt(from->time))}});
      from = &to;
    }
  }
  return comparisons;
}

// The share of the sensed motion that a wiring leaves unexplained, whatever the wheels' size.
double Misfit(const Wiring& wiring, const std::vector<Comparison>& comparisons, bool has_lengths) {
  Eigen::Matrix2d sums = Eigen::Matrix2d::Zero();
  for (const Comparison& comparison : comparisons) {
    Eigen::Matrix2d both;
    both << wiring.Undo(comparison.by_wheels_m), comparison.sensed_m;
    if (!has_lengths) both(0, 0) = 0;
    sums += both.transpose() * both;
  }
  const double cosine = sums(0, 1) / std::sqrt(sums(0, 0) * sums(1, 1));
  return cosine > 0 ? 1 - cosine * cosine : 1;
}

const Wiring& BestWiring(const std::vector<Comparison>& comparisons, bool has_lengths) {
  std::array<double, kWirings.size()> misfits{};
  std::ranges::transform(kWirings, misfits.begin(), [&](const Wiring& wiring) {
    return Misfit(wiring, comparisons, has_lengths);
  });
  const double least = std::ranges::min(misfits);
  if (least > kMostMisfit) return kWirings.front();
  const double good_enough = std::min(kClearlyBetter * least + kTinyMisfit, 2 * kMostMisfit);
  return kWirings[std::ranges::find_if(misfits,
                                       [&](double misfit) { return misfit <= good_enough; }) -
                  misfits.begin()];
}

// A gyro that reads nothing but its bias on a straight run would look like a reversed encoder.
bool ShowsTurns(const std::vector<Comparison>& comparisons) {
  return std::ranges::any_of(comparisons, [](const Comparison& comparison) {
    return std::abs(comparison.sensed_m[1]) > 0.1 * comparison.by_wheels_m.norm();
  });
}

// Without another sensor, one reversed encoder shows as a base that does little but spin.
bool MostlySpins(std::span<const MeasuredRun> runs, const WheelGeometry& wheels) {
  Eigen::Vector2d travel_m = Eigen::Vector2d::Zero();
  for (const MeasuredRun& run : runs) {
    for (std::size_t i = 1; i < run.wheels.size(); ++i) {
      travel_m += ArcOf(run.wheels[i].turns - run.wheels[i - 1].turns, wheels).cwiseAbs();
    }
  }
  travel_m[1] *= wheels.wheel_separation_m / 2;
  return travel_m[1] > std::max(kLeastTravelM, 3 * travel_m[0]);
}

}  // namespace

std::optional<std::string> DiagnoseEncoders(std::span<const MeasuredRun> runs,
                                            const WheelGeometry& nominal) {
  std::vector<Comparison> comparisons = CompareWithFixes(runs, nominal);
  const bool has_fixes = comparisons.size() >= kLeastComparisons;
  if (!has_fixes) comparisons = CompareWithGyro(runs, nominal);
  if (has_fixes || (comparisons.size() >= kLeastComparisons && ShowsTurns(comparisons))) {
    const Wiring& wiring = BestWiring(comparisons, has_fixes);
    if (wiring.fault.empty()) return std::nullopt;
    return fmt::format("{}, going by {}; for a table, the keys to change are recording.csv's {}",
                       wiring.fault,
                       has_fixes ? "the measured poses"
                                 : "the gyro, unless it is upside down or both are reversed",
                       wiring.keys);
  }
  const bool has_any_fix =
      std::ranges::any_of(runs, [](const MeasuredRun& run) { return !run.fixes.empty(); });
  if (has_any_fix || !MostlySpins(runs, nominal)) return std::nullopt;
  return "by its wheels the base did little but spin; if it drove on, one encoder is reversed (for "
         "a table, see recording.csv's reverse_left and reverse_right)";
}

}  // namespace skopos::algorithms
