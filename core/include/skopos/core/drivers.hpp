#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "skopos/core/devices.hpp"
#include "skopos/core/samples.hpp"
#include "skopos/core/setting.hpp"
#include "skopos/core/time.hpp"

// What a plugin implements to supply a real camera or base, and adds in SKOPOS_DRIVERS. Skopos adds
// the time line, the queue, the speed limits, the watchdog, reconnection and recording.
//
// A driver lives on a thread of its own. Its constructor opens the device and its destructor closes
// it. When any call throws, the driver is destroyed and made anew until the device is back; only an
// InputError ends the run at once.
namespace skopos {

struct DriverSetup {
  Setting settings;                 // The scenario's hardware.camera.settings or .base.settings.
  std::optional<std::string> port;  // For a base, from --port.
  std::function<void(std::string)> warn;  // Tells the user of a problem that the run survives.
};

class Driver {
 public:
  virtual ~Driver() = default;

  // How many damaged messages or images it has met.
  virtual std::int64_t corrupt() const { return 0; }

  // Facts for the report, such as "firmware".
  virtual std::map<std::string, std::string> notes() const { return {}; }
};

struct CameraReading {
  std::variant<ColourSample, DepthSample, KinectDepthSample> image;
  std::optional<Time> clock;  // The device's own, unwrapped. Without it, arrival is what counts.
};

class CameraDriver : public Driver {
 public:
  // Its streams and its calibration. The name and the mounting come from the scenario.
  virtual CameraDevice device() const = 0;

  // What has come since the last call, waiting for it no longer than `timeout`.
  virtual std::vector<CameraReading> Read(Time timeout) = 0;

  // Returns false if it has no motor.
  virtual bool Tilt(double /*angle_rad*/) { return false; }
};

struct BaseReading {
  std::int64_t left_ticks = 0;  // Running counts from any start, growing as it drives forward.
  std::int64_t right_ticks = 0;
  std::optional<Time> clock;          // As for a camera.
  std::optional<double> heading_rad;  // Of a gyro, counter-clockwise from any start.
  Bump bump;
  BaseStatus status;
  std::string halted;  // If not empty, why the base itself refuses to move. See Rearm.
};

struct BaseTraits {
  // If the program dies or freezes, another process writes `stop` to the port. If it has died,
  // `farewell` follows.
  struct Guarded {
    std::string port;
    std::string stop;
    std::string farewell;
  };

  int counter_bits = 0;        // Where the counts wrap; 0 if they never do.
  std::optional<Time> period;  // Of a base that reports steadily, but has no clock.
  std::optional<Guarded> guarded;
};

class BaseDriver : public Driver {
 public:
  virtual BaseTraits traits() const { return {}; }

  // As for a camera. The timeout is short, as the same thread must be free to stop the base.
  virtual std::vector<BaseReading> Read(Time timeout) = 0;

  // Speeds at the rims: finite, limited, repeated some 50 times a second, and 0 before the end.
  virtual void SetWheels(double left_m_per_s, double right_m_per_s) = 0;

  // Called at a standstill, when a halted base has been told to stop or to back away.
  virtual void Rearm() {}
};

// The drivers that a scenario can name as hardware.camera.driver and hardware.base.driver.
struct Drivers {
  template <class Kind>
  using Maker = std::function<std::unique_ptr<Kind>(const DriverSetup&)>;

  // D's constructor takes the DriverSetup.
  template <class D>
  void Add(const std::string& name) {
    const auto make = [](const DriverSetup& setup) { return std::make_unique<D>(setup); };
    if constexpr (std::is_base_of_v<CameraDriver, D>) {
      cameras[name] = make;
    } else {
      bases[name] = make;
    }
  }

  std::map<std::string, Maker<CameraDriver>> cameras;
  std::map<std::string, Maker<BaseDriver>> bases;
};

}  // namespace skopos
