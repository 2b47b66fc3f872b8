#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "odometry/run_logger.hpp"
#include "odometry/stages.hpp"
#include "odometry/umbmark/test_drive.hpp"
#include "skopos/algorithms/odometry/odometer.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

using Course = EndOffset::Course;

struct UmbmarkOptions {
  enum class Measure { kAutomatic, kMotionCapture, kTape };

  std::string robot;
  UmbmarkMethod method = UmbmarkMethod::kX;
  Measure measure = Measure::kAutomatic;
  std::optional<std::filesystem::path> offsets;
  double side_m = 4;
  int runs = 5;
  int straight_runs = 1;
  int passes = 6;
  double settled_percent = 0.1;
  bool extended = false;
  Eigen::Vector2d bumpy_start_m = Eigen::Vector2d::Zero();
  DrivingOptions driving;

  void Declare(OptionSet& options) {
    options.Add("robot", robot, "The base to calibrate; by default the first");
    options.AddChoice(
        "method", method,
        {{"x", UmbmarkMethod::kX},
         {"y", UmbmarkMethod::kY},
         {"jung-chung", UmbmarkMethod::kJungChung}},
        "From the end offsets along the first side or across it, or the end headings");
    options.AddChoice(
        "measure", measure,
        {{"auto", Measure::kAutomatic},
         {"motion-capture", Measure::kMotionCapture},
         {"tape", Measure::kTape}},
        "Where the offsets come from; `auto` asks for the tape if nothing else is there");
    options.Add("offsets", offsets, "A CSV file of offsets measured earlier; nothing is driven");
    options.Add("side", side_m, "Of the square, and the straight run").Unit("m").Range(0.2, 100);
    options.Add("runs", runs, "Squares each way round in a pass").Range(1, 100);
    options.Add("straight_runs", straight_runs, "In a pass, to find the scale").Range(0, 100);
    options.Add("passes", passes, "The most that are driven").Range(1, 20);
    options
        .Add("settled_percent", settled_percent, "A pass that changes no size by more is the last")
        .Range(0, 100);
    options.Add("extended", extended, "Whether to end with squares over bumps");
    options.Add("bumpy_start", bumpy_start_m, "Where those begin, from the first start")
        .Unit("m")
        .Range(-1000, 1000);
    driving.Declare(options);
  }
};

std::string SidesInWords(const std::vector<EndOffset>& offsets) {
  std::set<std::string> sides;
  for (const EndOffset& offset : offsets) {
    if (offset.course != Course::kStraight) sides.insert(fmt::format("{:.3g} m", offset.side_m));
  }
  return sides.size() == 1 ? *sides.begin() : "several sizes";
}

// Takes its runs from a file of offsets, or from the legs of a recording, or else drives them.
class UmbmarkStage final : public Stage {
 public:
  using Options = UmbmarkOptions;

  UmbmarkStage(const Options& options, const Setup& setup)
      : options_(options),
        base_(ChooseCountingBase(setup.devices, options.robot)),
        logger_(base_),
        passes_(*base_.wheels, options.method) {
    if (options.offsets) {
      AddFile(*options.offsets);
    } else if (!Gives(base_, LegStart::kTypeName)) {
      drive_.emplace(base_.name, options.driving, MakeSurveyor());
      BeginPass();
    }
  }

  void Step(Context& context) override {
    if (options_.offsets) return context.EndRun();
    logger_.Read(context);
    if (!drive_) return;
    std::optional<std::vector<Trial>> trials = drive_->Step(context, logger_.runs().back());
    if (!trials) return;
    if (trials->front().is_bumpy) {
      passes_.AddBumpy(*std::move(trials));
      return context.EndRun();
    }
    EndPass(*std::move(trials), context);
  }

  void Finish(Context& context) override {
    if (!options_.offsets) RefuseWrongEncoders(logger_.runs(), *base_.wheels);
    if (!options_.offsets && !drive_) AddLegs();
    context.Publish(Number{static_cast<double>(passes_.count())}, "passes");
    if (passes_.count() == 0) return Warn("umbmark: the run ended before one pass was complete");
    Report(context);
  }

 private:
  std::unique_ptr<Surveyor> MakeSurveyor() const {
    const bool is_captured = Gives(base_, PoseFix::kTypeName);
    if (options_.measure == Options::Measure::kMotionCapture && !is_captured) {
      throw InputError(fmt::format("no motion capture sees '{}'; use 'measure: tape'", base_.name));
    }
    if (is_captured && options_.measure != Options::Measure::kTape) {
      return MakeMotionCaptureSurveyor(base_.name);
    }
    return MakeTapeSurveyor(base_.name,
                            options_.extended || options_.method == UmbmarkMethod::kJungChung);
  }

  std::deque<Trial> PlanSquares(bool is_bumpy) const {
    std::deque<Trial> plan;
    for (const Course course : {Course::kClockwise, Course::kCounterClockwise}) {
      plan.insert(plan.end(), options_.runs, {course, is_bumpy, options_.side_m});
    }
    return plan;
  }

  void BeginPass() {
    std::deque<Trial> plan = PlanSquares(false);
    plan.insert(plan.begin(), options_.straight_runs, {Course::kStraight, false, options_.side_m});
    drive_->Begin(std::move(plan), passes_.wheels(), Eigen::Vector2d::Zero());
  }

  void EndPass(std::vector<Trial> trials, Context& context) {
    const WheelGeometry driven = passes_.wheels();
    const double change_percent = 100 * passes_.Add(std::move(trials));
    context.Publish(
        Event{"pass",
              fmt::format("pass {}: the squares ended {:.1f} mm off; sizes change by {:.2f} %",
                          passes_.count(),
                          1000 * SystematicError(passes_.Offsets(driven, passes_.count())),
                          change_percent)},
        base_.name);
    // An hour with a tape measure is not lost if the next pass goes wrong.
    context.Publish(Calibration(), base_.name);
    context.Publish(passes_.Table(), base_.name);

    const bool is_settled = change_percent <= options_.settled_percent;
    if (!is_settled && passes_.count() < options_.passes) return BeginPass();
    if (!is_settled && options_.passes > 1) {
      Warn(fmt::format("umbmark: the sizes had not settled after {} passes", options_.passes));
    }
    if (!options_.extended) return context.EndRun();
    drive_->Begin(PlanSquares(true), passes_.wheels(), options_.bumpy_start_m);
  }

  void AddFile(const std::filesystem::path& file) {
    const std::vector<detail::UmbmarkRun> runs =
        detail::LoadUmbmarkRuns(file, options_.side_m).runs;
    for (auto first = runs.begin(); first != runs.end();) {
      const auto last = std::ranges::upper_bound(runs, first->pass, {}, &detail::UmbmarkRun::pass);
      const auto trials = [&](bool are_bumpy) {
        std::vector<Trial> found;
        for (const detail::UmbmarkRun& run : std::span(first, last)) {
          if (run.offset.is_bumpy == are_bumpy)
            found.push_back(Trial::Ideal(run.offset, passes_.wheels()));
        }
        return found;
      };
      passes_.Add(trials(false));
      passes_.AddBumpy(trials(true));
      first = last;
    }
  }

  void AddLegs() {
    if (!Gives(base_, PoseFix::kTypeName)) {
      throw InputError("the legs have no measured poses; give their ends in umbmark.offsets");
    }
    std::vector<Trial> trials = FindTrials(logger_.runs(), *base_.wheels);
    const std::size_t others = logger_.runs().size() - trials.size();
    passes_.Add(std::move(trials));
    if (others > 0) {
      Warn(fmt::format("umbmark: left out {} legs that are no measured square or straight run",
                       others));
    }
  }

  WheelCalibration Calibration() const {
    return {.wheels = passes_.wheels(), .nominal = base_.wheels};
  }

  void Report(Context& context) const {
    const std::vector<EndOffset> first = passes_.Offsets(*base_.wheels, 1);
    const double before_mm = 1000 * SystematicError(first);
    const double after_mm = 1000 * SystematicError(passes_.Offsets(passes_.wheels()));
    context.Publish(Number{before_mm}, "before.systematic_error_mm");
    context.Publish(Number{after_mm}, "after.systematic_error_mm");
    context.Publish(
        Event{
            "assessed",
            fmt::format("round squares of {}, the systematic error falls from {:.1f} to {:.1f} mm",
                        SidesInWords(first), before_mm, after_mm)},
        base_.name);
    if (const auto bump_rad = BumpError(passes_.Offsets(passes_.wheels()))) {
      context.Publish(Number{ToDegrees(*bump_rad)}, "bump_error_deg");
      context.Publish(
          Event{"assessed", fmt::format("bumps turn it by {:.2f} degrees, both ways together",
                                        ToDegrees(*bump_rad))},
          base_.name);
    }
    // The two axes measure the same thing, so their difference shows how far to trust either.
    const WheelGeometry scaled = CorrectScale(*base_.wheels, first);
    for (const auto& [name, method] :
         {std::pair{"x", UmbmarkMethod::kX}, {"y", UmbmarkMethod::kY}}) {
      const WheelGeometry by_axis = CorrectBySquares(scaled, passes_.Offsets(scaled, 1), method);
      context.Publish(Number{1000 * by_axis.wheel_separation_m},
                      fmt::format("first_pass.separation_from_{}_mm", name));
    }
    context.Publish(passes_.Table(), base_.name);
    PublishCalibration(Calibration(), base_.name, context);
  }

  Options options_;
  const BaseDevice& base_;
  RunLogger logger_;
  Passes passes_;
  std::optional<TestDrive> drive_;
};

}  // namespace

void RegisterUmbmarkStage(Registry& registry) {
  RunLogger::Inputs(Driver::Inputs(registry.Add<UmbmarkStage>(
                        "umbmark", "Calibrates the wheels by driving squares both ways round")))
      .Provides<WheelCalibration>()
      .Provides<detail::UmbmarkRuns>();
}

}  // namespace skopos::algorithms
