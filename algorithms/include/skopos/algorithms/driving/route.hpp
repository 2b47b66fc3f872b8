#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "skopos/algorithms/odometry/kinematics.hpp"
#include "skopos/core/commands.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/time.hpp"

namespace skopos::algorithms {

// One of the optional members is set. Each step begins where the one before was meant to end.
struct RouteStep {
  std::optional<Eigen::Vector2d> to_m;  // Turns on the spot, then drives there.
  std::optional<double> face_deg;       // Turns on the spot to this heading in the world.
  std::optional<double> straight_m;
  std::optional<double> turn_deg;
  std::optional<double> square_m;  // Its side.
  std::optional<double> circle_m;  // Its radius.
  std::optional<double> wait_s;
  bool clockwise = false;

  void Declare(OptionSet& options);
};

struct DrivingOptions {
  double speed_m_per_s = 0.3;
  double turn_rad_per_s = 0.8;
  double acceleration_m_per_s2 = 0.4;

  void Declare(OptionSet& options);
};

// Steers a differential drive along a route, from nothing but estimates of its pose.
class RouteFollower {
 public:
  enum class State {
    kDriving,
    kArrived,
    kStuck,  // It came no nearer for some seconds: blocked, or with its encoders the wrong way.
  };

  RouteFollower(std::vector<RouteStep> steps, const DrivingOptions& options, int laps = 1);

  // What to send now. It is a stop unless the state is kDriving.
  Drive Steer(const PlanarPose& pose, Time now);

  State state() const { return state_; }

 private:
  // An arc of the planned path. A line has no turn, a spin no length, and a pause neither.
  struct Arc {
    double length_m = 0;
    double turn_rad = 0;
    double pause_s = 0;
  };

  // Adds the arcs of the next step. Returns false if there is none.
  bool PlanStep(const PlanarPose& pose);
  void BeginArc(Time now);

  // Each gives nothing once the arc is done.
  std::optional<Drive> Follow(const Arc& arc, const PlanarPose& pose, Time now);
  std::optional<Drive> Spin(const Arc& arc, const PlanarPose& pose, Time now);
  std::optional<Drive> Roll(const Arc& arc, const PlanarPose& pose, Time now);

  void WatchProgress(double to_go_m, Time now);

  std::vector<RouteStep> steps_;
  DrivingOptions options_;
  std::size_t steps_in_all_;
  std::size_t next_step_ = 0;
  State state_ = State::kDriving;

  std::deque<Arc> arcs_;
  PlanarPose arc_start_ = PlanarPose::Zero();
  std::optional<Eigen::Vector2d> goal_m_;  // While it is on its way to a waypoint.
  double progress_ = 0;                    // Along the arc: metres, or radians of a spin.
  Time arc_time_{};

  std::optional<PlanarPose> last_pose_;
  Time last_time_{};
  std::optional<double> least_to_go_m_;
  Time least_time_{};
};

}  // namespace skopos::algorithms
