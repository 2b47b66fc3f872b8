#include <fmt/format.h>

#include "localisation/stages.hpp"
#include "localisation/stages/localiser_stage.hpp"
#include "localisation/stages/nis_log.hpp"
#include "skopos/algorithms/localisation/fusion.hpp"
#include "skopos/algorithms/localisation/goel.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

void RequireGyro(const Setup& setup, const std::string& robot) {
  const BaseDevice& base = ChooseBase(setup.devices, robot);
  if (Gives(base, GyroRate::kTypeName)) return;
  throw InputError(fmt::format("the base '{}' has no gyro", base.name));
}

class GyroEkfStage : public LocaliserStage {
 public:
  using Options = LocaliserOptions<FusionOptions>;

  GyroEkfStage(const Options& options, const Setup& setup)
      : LocaliserStage(setup, options.robot, options.wheels), options_(options.filter) {}

 protected:
  template <class Reading>
  void Feed(NisLog& log, Context& context) {
    for (const Stamped<Reading>& reading : base().Fresh<Reading>(context)) {
      log.Add(filter_->See(reading.time(), *reading), context);
    }
  }

  void Sense(Context& context) override { Feed<GyroRate>(gyro_log_, context); }

  void Summarise(Context& context) override {
    gyro_log_.Finish(context);
    context.Publish(Number{filter_->gyro_bias_rad_per_s()}, "gyro_bias");
    context.Publish(Number{static_cast<double>(filter_->slips())}, "slips");
  }

 private:
  void Begin() override {
    filter_.emplace(options_, base().prior(), base().wheel_separation_m(), base().tick_m());
  }
  void Move(Time time, const Motion& motion) override { filter_->Move(time, motion); }
  std::optional<UncertainPose> Estimate() const override { return filter_->Estimate(); }

  FusionOptions options_;
  std::optional<FusionEkf> filter_;
  NisLog gyro_log_{"gyro"};
};

class MultirateStage final : public GyroEkfStage {
 public:
  struct Options : GyroEkfStage::Options {
    Options() { filter.jerk_noise = {20, 200}; }
  };

  using GyroEkfStage::GyroEkfStage;

 private:
  void Sense(Context& context) override {
    GyroEkfStage::Sense(context);
    Feed<Heading>(heading_log_, context);
    Feed<PositionFix>(gps_log_, context);
  }

  void Summarise(Context& context) override {
    GyroEkfStage::Summarise(context);
    heading_log_.Finish(context);
    gps_log_.Finish(context);
  }

  NisLog heading_log_{"heading"};
  NisLog gps_log_{"gps"};
};

class GoelStage final : public LocaliserStage {
 public:
  using Options = LocaliserOptions<GoelOptions>;

  GoelStage(const Options& options, const Setup& setup)
      : LocaliserStage(setup, options.robot, options.wheels), options_(options.filter) {
    if (options_.estimator == GoelOptions::Estimator::kKalman) RequireGyro(setup, options.robot);
  }

 private:
  void Begin() override { filter_.emplace(options_, base().prior(), base().wheel_separation_m()); }
  void Move(Time time, const Motion& motion) override { filter_->Move(time, motion); }
  std::optional<UncertainPose> Estimate() const override { return filter_->Estimate(); }

  void Sense(Context& context) override {
    for (const auto& gyro : base().Fresh<GyroRate>(context)) filter_->See(gyro.time(), *gyro);
    if (!options_.gps) return;
    for (const auto& fix : base().Fresh<PositionFix>(context)) {
      gps_log_.Add(filter_->See(*fix), context);
    }
  }

  void Summarise(Context& context) override {
    gps_log_.Finish(context);
    context.Publish(Number{static_cast<double>(filter_->switches())}, "switches");
  }

  GoelOptions options_;
  std::optional<GoelEstimator> filter_;
  NisLog gps_log_{"gps"};
};

}  // namespace

void RegisterFusionStages(Registry& registry) {
  LocaliserStage::Declare(
      registry.Add<GyroEkfStage>("gyro-ekf", "Joins the wheels with a gyro, and sees through slip"))
      .Needs<GyroRate>();
  LocaliserStage::Declare(
      registry.Add<MultirateStage>("multirate-ekf",
                                   "Joins the wheels with any of gyro, compass and GPS"))
      .Accepts<GyroRate>()
      .Accepts<Heading>()
      .Accepts<PositionFix>();
  LocaliserStage::Declare(
      registry.Add<GoelStage>("goel",
                              "Raw, calibrated or gyro-aided odometry that switches to GPS"))
      .Accepts<GyroRate>()
      .Accepts<PositionFix>();
}

}  // namespace skopos::algorithms
