#include "robots/base_options.hpp"

#include <fmt/format.h>

namespace skopos::sim {
namespace {

void AddRate(OptionSet& options, double& rate_hz) {
  options.Add("rate_hz", rate_hz, "Readings a second").Unit("Hz").Range(0.001, 1000);
}

void AddSigma(OptionSet& options, const char* name, double& sigma, const char* unit) {
  options.Add(name, sigma, "Standard deviation of one reading").Unit(unit).Range(0, 100);
}

void AddReach(OptionSet& options, double& field_deg, double& max_range_m) {
  options.Add("field_deg", field_deg, "Centred straight ahead").Unit("deg").Positive(360);
  options.Add("max_range", max_range_m, "Nothing is seen beyond it").Unit("m").Positive(1000);
}

void UseCreate2(BaseOptions& base) {
  base.wheel_separation_m = 0.235;
  base.wheel_diameter_m = 0.072;
  base.ticks_per_turn = 508.8;
  base.body_diameter_m = 0.3485;
  base.max_wheel_m_per_s = 0.5;
  base.rate_hz = 1 / 0.015;
}

void CheckProportions(const BaseOptions& base, const Setting& given) {
  if (base.wheel_separation_m > base.body_diameter_m) {
    given.Near("wheel_separation")
        .Fail(fmt::format("the wheels do not fit under the body: raise body_diameter from {} m",
                          base.body_diameter_m));
  }
  if (base.wheel_diameter_m > std::min(base.body_height_m, base.body_diameter_m)) {
    given.Near("wheel_diameter").Fail("the wheels are larger than body_height or body_diameter");
  }
}

}  // namespace

void GyroOptions::Declare(OptionSet& options) {
  AddRate(options, rate_hz);
  AddSigma(options, "sigma", sigma_rad_per_s, "rad/s");
  options.Add("bias_walk", bias_walk, "Standard deviation of the bias's drift in one second")
      .Unit("rad/s")
      .Range(0, 1);
}

void CompassOptions::Declare(OptionSet& options) {
  AddRate(options, rate_hz);
  AddSigma(options, "sigma_deg", sigma_deg, "deg");
}

void GpsOptions::Declare(OptionSet& options) {
  AddRate(options, rate_hz);
  AddSigma(options, "sigma", sigma_m, "m");
}

void MotionCaptureOptions::Declare(OptionSet& options) {
  AddRate(options, rate_hz);
  AddSigma(options, "sigma", sigma_m, "m");
  AddSigma(options, "sigma_deg", sigma_deg, "deg");
}

void LaserOptions::Declare(OptionSet& options) {
  AddRate(options, rate_hz);
  options.Add("beams", beams, "In one sweep").Range(1, 10'000);
  AddReach(options, field_deg, max_range_m);
  AddSigma(options, "sigma", sigma_m, "m");
  options.Add("height", height_m, "Above the floor").Unit("m").Range(0.01, 10);
}

void SightingOptions::Declare(OptionSet& options) {
  AddRate(options, rate_hz);
  AddReach(options, field_deg, max_range_m);
  AddSigma(options, "range_sigma", range_sigma_m, "m");
  AddSigma(options, "bearing_sigma_deg", bearing_sigma_deg, "deg");
  options.Add("miss_share", miss_share, "How often something in view is not seen").Range(0, 1);
  options.Add("wrong_share", wrong_share, "How often it is taken for another").Range(0, 1);
  options.Add("identities", identities, "Whether sightings have names");
  options.Add("robots", robots, "Whether other robots are seen, as well as the map's landmarks");
}

void CameraMount::Declare(OptionSet& options) {
  options.Add("position", position_m, "Of the colour camera; by default at the front of the deck")
      .Unit("m")
      .Range(-10, 10);
  options.Add("pitch_deg", pitch_deg, "Up is positive").Unit("deg").Range(-90, 90);
  options.Add("yaw_deg", yaw_deg, "Left is positive").Unit("deg").Range(-180, 180);
}

Pose BaseOptions::BaseFromCamera() const {
  const CameraMount mount = camera_mount.value_or(CameraMount());
  const Eigen::Vector3d on_deck(0.35 * body_diameter_m, 0, body_height_m + 0.04);
  return MakePose(mount.position_m.value_or(on_deck)) *
         MakePlanarPose(0, 0, ToRadians(mount.yaw_deg)) *
         LookAt(Eigen::Vector3d::Zero(), Eigen::Vector3d::UnitX()) *
         Eigen::AngleAxisd(ToRadians(mount.pitch_deg), Eigen::Vector3d::UnitX());
}

WheelGeometry BaseOptions::NominalWheels() const {
  return {wheel_separation_m, wheel_diameter_m, wheel_diameter_m, ticks_per_turn};
}

void BaseOptions::Declare(OptionSet& options) {
  options
      .AddChoice("model", model,
                 {{"kobuki", Model::kKobuki}, {"create2", Model::kCreate2}, {"text", Model::kText}},
                 "Gives the defaults below, and the real base's protocol; `text` is home-made")
      .Then([this] {
        if (model == Model::kCreate2) UseCreate2(*this);
      });
  options.Add("wheel_separation", wheel_separation_m, "Nominal").Unit("m").Range(0.04, 3);
  options.Add("wheel_diameter", wheel_diameter_m, "Nominal").Unit("m").Range(0.02, 1);
  options.Add("ticks_per_turn", ticks_per_turn, "Of a wheel, after any gears").Range(1, 1e9);
  options.Add("body_diameter", body_diameter_m, "The body is a cylinder").Unit("m").Range(0.05, 4);
  options.Add("body_height", body_height_m, "Up to its top deck").Unit("m").Range(0.02, 3);
  options.Add("max_wheel_speed", max_wheel_m_per_s, "At the rim").Unit("m/s").Positive(5);
  options.Add("max_acceleration", max_wheel_m_per_s2, "At the rim").Unit("m/s^2").Positive(100);
  options.Add("motor_lag", motor_lag_s, "Time constant of the motors").Unit("s").Range(0, 5);
  AddRate(options, rate_hz);
  options.Add("gyro", gyro, "A rate gyro");
  options.Add("compass", compass, "An absolute heading");
  options.Add("gps", gps, "An absolute position");
  options.Add("motion_capture", motion_capture, "The pose, measured from outside");
  options.Add("laser", laser, "A level 2D laser above the base's origin");
  options.Add("sightings", sightings, "Range and bearing to whatever no wall hides");
  options.Add("camera_mount", camera_mount,
              "Where it carries `rig.camera`; the first base does unless `world.camera` is given");
  options.Check([this](const Setting& given) { CheckProportions(*this, given); });
}

}  // namespace skopos::sim
