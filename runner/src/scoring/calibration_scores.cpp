#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "scoring/scores.hpp"

namespace skopos::runner {
namespace {

constexpr std::array kLengths = {
    std::pair{"wheel_separation", &WheelGeometry::wheel_separation_m},
    std::pair{"left_wheel_diameter", &WheelGeometry::left_wheel_diameter_m},
    std::pair{"right_wheel_diameter", &WheelGeometry::right_wheel_diameter_m}};

// The squares of the first pass as they ended, and those of the last with the calibration.
Plot PlotEndPoints(const std::vector<detail::UmbmarkRun>& runs) {
  Plot plot{.title = "UMBmark: true end less odometry's",
            .x_label = "x (mm)",
            .y_label = "y (mm)",
            .is_map = true,
            .series = {{"cw, before", PaletteColour(0), Plot::Style::kRings},
                       {"ccw, before", PaletteColour(1), Plot::Style::kRings},
                       {"cw, after", PaletteColour(0), Plot::Style::kDots},
                       {"ccw, after", PaletteColour(1), Plot::Style::kDots}}};
  for (const auto& [pass, offset, corrected_m] : runs) {
    if (offset.course == EndOffset::Course::kStraight || offset.is_bumpy) continue;
    const int way = offset.course == EndOffset::Course::kClockwise ? 0 : 1;
    if (pass == runs.front().pass) plot.series[way].points.emplace_back(1000 * offset.position_m);
    if (pass == runs.back().pass && corrected_m) {
      plot.series[2 + way].points.emplace_back(1000 * *corrected_m);
    }
  }
  return plot;
}

void ScoreWheels(const WheelCalibration& estimate, const WheelGeometry& truth, Metrics& metrics) {
  double worst_percent = 0;
  double worst_sigmas = 0;
  for (const auto& [name, length] : kLengths) {
    const double error_m = std::abs(estimate.wheels.*length - truth.*length);
    const double percent = 100 * error_m / truth.*length;
    metrics[fmt::format("calibration.error_percent.{}", name)] = percent;
    worst_percent = std::max(worst_percent, percent);
    if (estimate.sigma) worst_sigmas = std::max(worst_sigmas, error_m / *estimate.sigma.*length);
  }
  metrics["calibration.max_error_percent"] = worst_percent;
  if (estimate.sigma) metrics["calibration.max_error_sigmas"] = worst_sigmas;
}

void ScoreCalibration(const ScoringInput& input, Scores& scores) {
  const std::optional<WheelCalibration>& estimate = input.estimate.calibration;
  const std::optional<WheelCalibration>& truth = input.truth.calibration;
  if (input.estimate.umbmark) scores.plots.push_back(PlotEndPoints(input.estimate.umbmark->runs));
  if (!truth) {
    scores.lacking_truth.insert(scores.lacking_truth.end(),
                                {"calibration.error_percent.", "calibration.max_error_"});
  }
  if (!truth || !truth->gyro) scores.lacking_truth.emplace_back("calibration.gyro_");
  if (!estimate) return;

  for (const auto& [name, length] : kLengths) {
    scores.metrics[fmt::format("calibration.{}_mm", name)] = 1000 * estimate->wheels.*length;
  }
  if (!truth) return;
  ScoreWheels(*estimate, truth->wheels, scores.metrics);
  if (!estimate->gyro || !truth->gyro) return;
  scores.metrics["calibration.gyro_scale_error_percent"] =
      100 * std::abs(estimate->gyro->scale / truth->gyro->scale - 1);
  scores.metrics["calibration.gyro_bias_error"] =
      std::abs(estimate->gyro->bias_rad_per_s - truth->gyro->bias_rad_per_s);
}

}  // namespace

Scorer CalibrationScorer() {
  const std::string lengths = "{wheel_separation,left_wheel_diameter,right_wheel_diameter}";
  return {{{"calibration." + lengths + "_mm", "As calibrated"},
           {"calibration.error_percent." + lengths, "Against the true size"},
           {"calibration.max_error_percent", "The largest of those three"},
           {"calibration.max_error_sigmas", "The largest error over its stated standard deviation"},
           {"calibration.{gyro_scale_error_percent,gyro_bias_error}",
            "Against the true gyro; the bias is in rad/s"}},
          &ScoreCalibration};
}

}  // namespace skopos::runner
