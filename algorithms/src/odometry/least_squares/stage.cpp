#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "odometry/run_logger.hpp"
#include "odometry/stages.hpp"
#include "odometry/wheel_sizes.hpp"
#include "skopos/algorithms/odometry/least_squares.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

constexpr double kSuspectChange = 0.15;

void WarnOfDoubts(const LeastSquaresResult& result) {
  if (!result.unobservable.empty()) {
    Warn(
        fmt::format("calibrate: these runs cannot show {}; left as it was: {}. Drive both straight "
                    "and round turns, both ways and for longer",
                    detail::Join(result.unobservable, ", "), detail::Join(result.held, ", ")));
  }
  if (LargestChange(*result.calibration.nominal, result.calibration.wheels) > kSuspectChange) {
    Warn(
        "calibrate: the sizes are far from nominal; check ticks_per_turn, the units, and that no "
        "radius was given as a diameter");
  }
}

void PublishBudget(const ErrorBudget& budget, const std::string& base, Context& context) {
  std::vector<std::pair<double, std::string>> causes = {{budget.wheels_m, "wheels"},
                                                        {budget.slip_m, "slip"}};
  if (budget.gyro_m) causes.emplace_back(*budget.gyro_m, "gyro");
  std::ranges::sort(causes, std::greater());
  std::vector<std::string> words;
  for (const auto& [error_m, cause] : causes) {
    context.Publish(Number{1000 * error_m}, "error_mm." + cause);
    words.push_back(fmt::format("{} {:.1f} mm", cause, 1000 * error_m));
  }
  const std::string& most = causes.front().second;
  context.Publish(
      Event{"assessed", fmt::format("most error comes from {}{} (over a stretch: {})",
                                    most == "slip" ? "" : "the ", most, detail::Join(words, ", "))},
      base);
}

// Returns the worst, in millimetres.
double PublishEndErrors(std::span<const MeasuredRun> runs, const WheelGeometry& wheels,
                        const PlanarPose& base_from_marker, const std::string& name,
                        Context& context) {
  std::vector<double> errors_mm;
  for (const MeasuredRun& run : runs) {
    const std::span<const MeasuredRun::Fix> fixes = run.UsableFixes();
    if (fixes.size() < 2) continue;
    const PlanarPose end = Reckon(run.StepsBetween(fixes.front().time, fixes.back().time), wheels);
    const PlanarPose reckoned = Between(base_from_marker, Compose(end, base_from_marker));
    const PlanarPose measured = Between(fixes.front().pose, fixes.back().pose);
    errors_mm.push_back(1000 * (measured - reckoned).head<2>().norm());
  }
  const double worst_mm = std::ranges::max(errors_mm);
  const double sum_mm = std::reduce(errors_mm.begin(), errors_mm.end());
  context.Publish(Number{worst_mm}, name + ".worst_end_error_mm");
  context.Publish(Number{sum_mm / static_cast<double>(errors_mm.size())},
                  name + ".mean_end_error_mm");
  return worst_mm;
}

std::string CompareEndErrors(std::span<const MeasuredRun> runs, const LeastSquaresResult& result,
                             Context& context) {
  const WheelCalibration& found = result.calibration;
  const PlanarPose on_axle = PlanarPose::Zero();
  const double before_mm = PublishEndErrors(runs, *found.nominal, on_axle, "before", context);
  const double after_mm = PublishEndErrors(runs, found.wheels, on_axle, "after", context);
  const double marker_mm =
      PublishEndErrors(runs, found.wheels, result.base_from_marker, "marker", context);
  return fmt::format(
      "the worst end error goes from {:.1f} to {:.1f} mm, or to {:.1f} allowing for how the marker "
      "sits",
      before_mm, after_mm, marker_mm);
}

class LeastSquaresStage final : public Stage {
 public:
  struct Options {
    std::string robot;
    LeastSquaresOptions fit;

    void Declare(OptionSet& options) {
      options.Add("robot", robot, "The base to calibrate; by default the first");
      fit.Declare(options);
    }
  };

  LeastSquaresStage(const Options& options, const Setup& setup)
      : options_(options.fit),
        base_(ChooseCountingBase(setup.devices, options.robot)),
        logger_(base_) {}

  void Step(Context& context) override { logger_.Read(context); }

  void Finish(Context& context) override {
    const WheelGeometry& nominal = *base_.wheels;
    RefuseWrongEncoders(logger_.runs(), nominal);
    const LeastSquaresResult result = CalibrateByLeastSquares(logger_.runs(), nominal, options_);
    WarnOfDoubts(result);

    PublishCalibration(result.calibration, base_.name, context);
    if (const auto& gyro = result.calibration.gyro) {
      context.Publish(Event{"calibrated", fmt::format("gyro scale {:.4f}, bias {:.5f} rad/s",
                                                      gyro->scale, gyro->bias_rad_per_s)},
                      base_.name);
    }
    context.Publish(Event{"assessed", CompareEndErrors(logger_.runs(), result, context)},
                    base_.name);
    PublishBudget(result.budget, base_.name, context);
    context.Publish(Number{static_cast<double>(result.stretches)}, "stretches");
    context.Publish(Number{static_cast<double>(result.outliers)}, "outliers");
    context.Publish(Number{static_cast<double>(result.unobservable.size())}, "unobservable");
    context.Publish(Number{1000 * result.base_from_marker.x()}, "marker.x_mm");
    context.Publish(Number{1000 * result.base_from_marker.y()}, "marker.y_mm");
    context.Publish(Number{ToDegrees(result.base_from_marker.z())}, "marker.heading_deg");
  }

 private:
  LeastSquaresOptions options_;
  const BaseDevice& base_;
  RunLogger logger_;
};

}  // namespace

void RegisterLeastSquaresStage(Registry& registry) {
  RunLogger::Inputs(
      registry.Add<LeastSquaresStage>(
          "calibrate", "Fits the wheels and the gyro to measured poses along any path"))
      .Needs<PoseFix>()
      .Provides<WheelCalibration>();
}

}  // namespace skopos::algorithms
