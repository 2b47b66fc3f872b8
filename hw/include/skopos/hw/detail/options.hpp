#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "skopos/core/options.hpp"

// A scenario's `hardware`: how to reach real devices, and how to keep them safe.
namespace skopos::hw {

struct CameraOptions {
  std::string driver = "kinect";
  Setting settings;
  std::optional<std::string> serial;
  std::optional<double> tilt_deg;
  bool auto_exposure = true;
  std::optional<std::filesystem::path> library;
  double timeout_s = 3;

  void Declare(OptionSet& options);
};

struct BaseOptions {
  std::optional<std::string> driver;
  Setting settings;
  std::optional<std::string> port;
  int baud = 115200;
  double timeout_s = 0.2;

  void Declare(OptionSet& options);
};

struct SpeedLimits {
  double m_per_s = 0.3;
  double rad_per_s = 1.2;
  double m_per_s2 = 0.5;
  double rad_per_s2 = 2.5;

  void Declare(OptionSet& options);
};

struct Options {
  CameraOptions camera;
  BaseOptions base;
  SpeedLimits limits;
  double stall_timeout_s = 0.25;
  double connect_timeout_s = 3;
  double reconnect_timeout_s = 20;

  void Declare(OptionSet& options);
};

}  // namespace skopos::hw
