#include "driving/stages.hpp"

#include "driving/driver.hpp"
#include "skopos/algorithms/odometry/odometer.hpp"

namespace skopos::algorithms {
namespace {

class RouteStage final : public Stage {
 public:
  struct Options {
    std::string robot;
    std::vector<RouteStep> path;
    int laps = 1;
    DrivingOptions driving;
    bool heeds_bumper = true;
    bool ends_run = true;

    void Declare(OptionSet& options) {
      options.Add("robot", robot, "The base to drive; by default the first");
      options.Add("path", path, "Its steps, such as {to: [2, 0]} or {square: 1.5}").Required();
      options.Add("laps", laps, "How often the path is driven").Range(1, 10'000);
      driving.Declare(options);
      options.AddChoice("on_bump", heeds_bumper, {{"stop", true}, {"ignore", false}},
                        "What a pressed bumper does; stopping ends the run");
      options.Add("ends_run", ends_run, "Whether the run is over when the robot has arrived");
    }
  };

  RouteStage(const Options& options, const Setup& setup)
      : base_(ChooseBase(setup.devices, options.robot).name),
        ends_run_(options.ends_run),
        driver_(base_, options.driving, options.heeds_bumper) {
    driver_.Start(options.path, options.laps);
  }

  void Step(Context& context) override {
    if (!driver_.is_driving()) return;
    std::optional<PlanarPose> pose;
    for (const Stamped<RobotPose>& fresh : context.Fresh<RobotPose>()) {
      if (fresh.subject() == base_ || fresh.subject().empty()) {
        pose = ToPlanar(fresh->world_from_robot);
      }
    }
    driver_.Step(context, pose);
    if (ends_run_ && !driver_.is_driving()) context.EndRun();
  }

 private:
  std::string base_;
  bool ends_run_;
  Driver driver_;
};

}  // namespace

void RegisterDrivingStages(Registry& registry) {
  Driver::Inputs(registry.Add<RouteStage>(
                     "route", "Drives waypoints, squares and circles by an earlier stage's pose"))
      .Needs<RobotPose>();
}

}  // namespace skopos::algorithms
