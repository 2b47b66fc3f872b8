#pragma once

#include <string>
#include <utility>
#include <vector>

#include "kinect/freenect.hpp"
#include "skopos/core/drivers.hpp"

namespace skopos::hw {

// What the emulator's stand-in logs when its scene has ended.
inline constexpr std::string_view kSceneIsOver = "the emulated scene is over";

// One opened Kinect, set to raw depth and RGB. libfreenect has no locks, so it is made, used and
// destroyed on one thread, which has no other.
class KinectLink {
 public:
  enum class Stream { kDepth, kColour };

  struct Arrival {
    CameraReading reading;  // Without its clock.
    std::uint32_t ticks;
  };

  // Throws, with the likely cause and its cure.
  KinectLink(const Freenect& library, const std::optional<std::string>& serial, bool with_motor);
  KinectLink(const KinectLink&) = delete;
  KinectLink& operator=(const KinectLink&) = delete;
  ~KinectLink() { Close(); }

  freenect_device* device() const { return device_; }

  void Start(Stream stream);
  void Stop(Stream stream);

  // Throws once the device has gone.
  std::vector<Arrival> Poll(Time timeout);

  std::int64_t TakeLosses() { return std::exchange(losses_, 0); }

 private:
  static void OnLog(freenect_context* context, freenect_loglevel level, const char* message);
  template <class Kind, class Pixel>
  static void OnImage(freenect_device* device, void* pixels, std::uint32_t ticks);

  void Open(const std::optional<std::string>& serial, bool with_motor);
  void Close();
  bool HasLogged(std::string_view words) const;
  std::string ExplainFailedOpen(const std::optional<std::string>& serial) const;

  const Freenect& library_;
  freenect_context* context_ = nullptr;
  freenect_device* device_ = nullptr;
  std::vector<Arrival> arrivals_;
  std::vector<std::string> errors_;  // The first few that the library logged.
  std::int64_t losses_ = 0;
  bool is_scene_over_ = false;
};

}  // namespace skopos::hw
