#include "skopos/core/detail/calibration_file.hpp"

#include <fmt/format.h>

#include "skopos/core/options.hpp"

namespace skopos::detail {
namespace {

constexpr int kVersion = 1;
constexpr double kMaxLengthM = 5;  // Anything longer was written in millimetres.

void DeclareLengths(OptionSet& options, WheelGeometry& wheels, double min_m) {
  const auto add = [&](const char* name, double& length_m, const char* help) {
    options.Add(name, length_m, help).Unit("m").Range(min_m, kMaxLengthM).Required();
  };
  add("wheel_separation", wheels.wheel_separation_m, "between the tyres' contact points");
  add("left_wheel_diameter", wheels.left_wheel_diameter_m, "as it rolls");
  add("right_wheel_diameter", wheels.right_wheel_diameter_m, "as it rolls");
}

struct GeometrySection : WheelGeometry {
  void Declare(OptionSet& options) {
    DeclareLengths(options, *this, 0.001);
    options.Add("ticks_per_turn", ticks_per_turn, "Of a wheel; 0 if not known").Range(0, 1e9);
  }
};

struct SigmaSection : WheelGeometry {
  void Declare(OptionSet& options) { DeclareLengths(options, *this, 0); }
};

struct GyroSection : GyroCalibration {
  void Declare(OptionSet& options) {
    options.Add("scale", scale, "Reading over true rate").Range(-100, 100);
    options.Add("bias", bias_rad_per_s, "Reading at rest").Unit("rad/s").Range(-10, 10);
    options.Check([this](const Setting& given) {
      if (scale == 0) given.Near("scale").Fail("a gyro's scale cannot be 0");
    });
  }
};

struct CalibrationFile {
  int version = kVersion;
  GeometrySection wheels;
  std::optional<SigmaSection> sigma;
  std::optional<GeometrySection> nominal;
  std::optional<GyroSection> gyro;

  void Declare(OptionSet& options) {
    options.Add("version", version, "Of this format");
    wheels.Declare(options);
    options.Add("sigma", sigma, "Standard deviations");
    options.Add("nominal", nominal, "What was believed before");
    options.Add("gyro", gyro, "The gyro's errors about z");
  }
};

void Calibrate(const WheelGeometry& calibrated, std::optional<WheelGeometry>& wheels) {
  if (!wheels) return;
  const double ticks_per_turn = wheels->ticks_per_turn;
  wheels = calibrated;
  wheels->ticks_per_turn = ticks_per_turn;
}

}  // namespace

WheelCalibration LoadWheelCalibration(const std::filesystem::path& file) {
  const Setting given = Setting::Load(file);
  if (const Setting* version = given.Find("version"); version && version->AsInteger() != kVersion) {
    version->Fail(fmt::format("this Skopos reads calibrations of version {}", kVersion));
  }
  CalibrationFile read;
  ReadOptions(given, read);
  return {.wheels = read.wheels, .sigma = read.sigma, .nominal = read.nominal, .gyro = read.gyro};
}

std::string FormatWheelCalibration(const WheelCalibration& calibration) {
  CalibrationFile file{.wheels = {calibration.wheels}};
  if (calibration.sigma) file.sigma = {*calibration.sigma};
  if (calibration.nominal) file.nominal = {*calibration.nominal};
  if (calibration.gyro) file.gyro = {*calibration.gyro};
  return "# Lengths are in metres.\n" + WriteOptions(file).ToYaml();
}

std::string FormatRos2Control(const WheelCalibration& calibration) {
  const WheelGeometry& wheels = calibration.wheels;
  const WheelGeometry nominal = calibration.nominal.value_or(wheels);
  const double diameter_m = (nominal.left_wheel_diameter_m + nominal.right_wheel_diameter_m) / 2;
  return fmt::format(
      "diff_drive_controller:\n"
      "  ros__parameters:\n"
      "    wheel_separation: {:.6f}\n"
      "    wheel_radius: {:.6f}\n"
      "    wheel_separation_multiplier: {:.6f}\n"
      "    left_wheel_radius_multiplier: {:.6f}\n"
      "    right_wheel_radius_multiplier: {:.6f}\n",
      nominal.wheel_separation_m, diameter_m / 2,
      wheels.wheel_separation_m / nominal.wheel_separation_m,
      wheels.left_wheel_diameter_m / diameter_m, wheels.right_wheel_diameter_m / diameter_m);
}

void ApplyCalibration(const WheelCalibration& calibration, BaseDevice& base) {
  Calibrate(calibration.wheels, base.wheels);
}

void ApplyCalibration(const WheelCalibration& calibration, Sample& sample) {
  if (auto* leg = std::get_if<LegStart>(&sample.data)) Calibrate(calibration.wheels, leg->wheels);
  if (auto* rate = std::get_if<GyroRate>(&sample.data); rate && calibration.gyro) {
    double& z = rate->rad_per_s.z();
    z = (z - calibration.gyro->bias_rad_per_s) / calibration.gyro->scale;
  }
}

}  // namespace skopos::detail
