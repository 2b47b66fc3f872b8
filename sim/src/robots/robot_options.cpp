#include "robots/robot_options.hpp"

namespace skopos::sim {
namespace {

constexpr double kMaxTimeS = 1e6;

void AddScale(OptionSet& options, const char* name, double& scale) {
  options.Add(name, scale, "True size over nominal size").Range(0.5, 2);
}

}  // namespace

void AddFloorPosition(OptionSet& options, Eigen::Vector2d& position_m) {
  options.Add("position", position_m, "x and y").Unit("m").Range(-1e4, 1e4).Required();
}

Pose Spot::WorldFromSpot() const {
  return MakePlanarPose(position_m.x(), position_m.y(), ToRadians(heading_deg));
}

void Spot::Declare(OptionSet& options) {
  AddFloorPosition(options, position_m);
  options.Add("heading_deg", heading_deg, "Counter-clockwise from x").Unit("deg").Range(-360, 360);
}

void Push::Declare(OptionSet& options) {
  options.Add("at", at_s, "When it begins").Unit("s").Range(0, kMaxTimeS).Required();
  options.Add("duration", duration_s, "How long it takes").Unit("s").Range(0.1, 100);
  options.Add("shift", shift_m, "Along the world's x and y").Unit("m").Range(-5, 5);
  options.Add("turn_deg", turn_deg, "Counter-clockwise").Unit("deg").Range(-360, 360);
}

void Kidnap::Declare(OptionSet& options) {
  options.Add("at", at_s, "When it happens").Unit("s").Positive(kMaxTimeS).Required();
  to.Declare(options);
}

WheelGeometry RobotOptions::TrueWheels(const WheelGeometry& nominal) const {
  return {.wheel_separation_m = nominal.wheel_separation_m * separation_scale,
          .left_wheel_diameter_m = nominal.left_wheel_diameter_m * left_diameter_scale,
          .right_wheel_diameter_m = nominal.right_wheel_diameter_m * right_diameter_scale,
          .ticks_per_turn = nominal.ticks_per_turn};
}

void RobotOptions::Declare(OptionSet& options) {
  options.Add("start", start, "By default drawn from `map.starts` with its sigmas, or the origin");
  AddScale(options, "separation_scale", separation_scale);
  AddScale(options, "left_diameter_scale", left_diameter_scale);
  AddScale(options, "right_diameter_scale", right_diameter_scale);
  options.Add("misalignment_deg", misalignment_deg, "How far to the left of ahead the wheels roll")
      .Unit("deg")
      .Range(-20, 20);
  options.Add("gyro_scale", gyro_scale, "Reading over true rate").Range(0.5, 2);
  options.Add("gyro_bias", gyro_bias_rad_per_s, "At the start").Unit("rad/s").Range(-1, 1);
  options.Add("gps_outages", gps_outages_s, "Each from and to").Unit("s").Range(0, kMaxTimeS);
  options.Add("pushes", pushes, "Slides that the encoders do not notice");
  options.Add("kidnaps", kidnaps, "Leaps that neither encoders nor gyro notice");
  options.Check([this](const Setting& given) {
    for (const auto& [from_s, to_s] : gps_outages_s) {
      if (from_s > to_s) given.Near("gps_outages").Fail("put the earlier time first");
    }
  });
}

}  // namespace skopos::sim
