#pragma once

#include <memory>
#include <optional>
#include <string>

#include "skopos/core/drivers.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/hw/detail/options.hpp"

namespace skopos::hw {

// The host's time line: Unix time as it was when the program began, and steady from there.
Time HostNow();

struct WantedCamera {
  CameraDevice nominal;              // Gives the name and the mounting.
  std::optional<Intrinsics> colour;  // A user's calibration, which beats the device's.
};

struct WantedBase {
  std::string name = "robot";
  std::string model = "kobuki";
  WheelGeometry wheels{0.23, 0.07, 0.07, 2578.33};
  double top_wheel_m_per_s = 0.7;
  bool gyro = false;  // Whether to pass on its gyro, if it has one.
};

struct Wanted {
  std::optional<WantedCamera> camera;
  std::optional<WantedBase> base;
  Options options;
  Drivers plugins;
};

// What the base can give at most, as far as is known without opening it.
BaseDevice ForeseeBase(const WantedBase& base, const Options& options);

// Returns once every device has sent something. Otherwise it throws within seconds, saying what is
// missing and what to try.
//
// The rig's Next waits at most 50 ms. An empty result means "nothing yet" unless progress() is 1,
// and it throws for a device that stays away. The base moves only while Next keeps being called.
// Send and health may be called from any thread.
std::unique_ptr<Rig> OpenHardware(const Wanted& wanted);

}  // namespace skopos::hw
