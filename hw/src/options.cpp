#include "skopos/hw/detail/options.hpp"

namespace skopos::hw {

void CameraOptions::Declare(OptionSet& options) {
  options.Add("driver", driver, "`kinect`, or the name of a plugin's camera");
  options.Add("settings", settings, "Handed to a plugin's driver");
  options.Add("serial", serial, "Of the Kinect to open, if there are several");
  options.Add("tilt_deg", tilt_deg, "Where the Kinect's motor goes at the start; up is positive")
      .Unit("deg")
      .Range(-30, 30);
  options.Add("auto_exposure", auto_exposure,
              "Whether the Kinect adjusts its exposure and white balance");
  options.Add("library", library, "A libfreenect to load instead of the system's");
  options.Add("timeout", timeout_s, "A camera that is silent for this long is opened again")
      .Unit("s")
      .Range(0.1, 600);
}

void BaseOptions::Declare(OptionSet& options) {
  options.Add("driver", driver, "The name of a plugin's base; by default the model under `rig`");
  options.Add("settings", settings, "Handed to a plugin's driver");
  options.Add("port", port, "Its terminal, which --port also sets; by default the model's own");
  options.Add("baud", baud, "Of the serial line").Range(9600, 2e6);
  options.Add("timeout", timeout_s, "A base that is silent for this long is stopped")
      .Unit("s")
      .Range(0.03, 10);
}

void SpeedLimits::Declare(OptionSet& options) {
  options.Add("speed", m_per_s, "Forward or back").Unit("m/s").Range(0, 5);
  options.Add("turn_rate", rad_per_s, "Either way").Unit("rad/s").Range(0, 20);
  options.Add("acceleration", m_per_s2, "A stop is never slowed by it").Unit("m/s^2").Positive(20);
  options.Add("turn_acceleration", rad_per_s2, "Likewise").Unit("rad/s^2").Positive(100);
}

void Options::Declare(OptionSet& options) {
  options.Add("camera", camera, "The real camera");
  options.Add("base", base, "The real base");
  options.Add("limits", limits, "On what a real base is told, whoever drives it");
  options.Add("stall_timeout", stall_timeout_s, "The base stops while a step takes longer")
      .Unit("s")
      .Range(0.02, 10);
  options.Add("connect_timeout", connect_timeout_s, "How long to keep trying at the start")
      .Unit("s")
      .Range(0, 3600);
  options.Add("reconnect_timeout", reconnect_timeout_s, "How long a device may then stay away")
      .Unit("s")
      .Range(0, 86400);
}

}  // namespace skopos::hw
