#pragma once

#include <libfreenect.h>

#include <memory>
#include <vector>

#include "shared_kinect.hpp"

namespace skopos::hw::stand_in {

// The emulator's file, if the environment names one and its emulator is running.
class Mapping {
 public:
  Mapping();
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  bool IsPluggedIn() const;
  int file() const { return file_; }
  SharedKinect& operator*() const { return *shared_; }
  SharedKinect* operator->() const { return shared_; }

 private:
  int file_ = -1;
  SharedKinect* shared_ = nullptr;
};

struct Stream {
  freenect_frame_mode mode{};
  freenect_depth_cb callback = nullptr;
  void* buffer = nullptr;  // The user's, if any.
  bool is_running = false;
};

struct Context;

struct Device {
  Context* context = nullptr;
  Mapping kinect;
  std::uint32_t plugs = 0;  // As when it was opened: a handle does not outlive an unplugging.
  std::uint32_t next_image = 0;
  bool has_motor = false;
  void* user = nullptr;
  Stream depth;
  Stream video;
  freenect_raw_tilt_state tilt{};
  std::vector<std::uint16_t> own_buffer = std::vector<std::uint16_t>(3 * kPixels / 2);

  int Run(Stream& stream, bool is_running);
  int ProcessEvents(const timeval& timeout);

 private:
  void Deliver(const Slot& slot);
};

struct Context {
  freenect_log_cb log = nullptr;
  freenect_loglevel level = FREENECT_LOG_WARNING;
  int subdevices = FREENECT_DEVICE_MOTOR | FREENECT_DEVICE_CAMERA;
  std::unique_ptr<Device> device;

  void Log(freenect_loglevel severity, const char* line);
  Device* Open();  // Null if it fails.
};

}  // namespace skopos::hw::stand_in
