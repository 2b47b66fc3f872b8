#pragma once

#include <libfreenect.h>
#include <libfreenect_registration.h>

#include <filesystem>
#include <optional>
#include <string>

namespace skopos::hw {

// libfreenect, loaded when it is needed. So Skopos starts without it, and LD_LIBRARY_PATH or
// LD_PRELOAD can put fakenect or the emulator's stand-in in its place. It is never unloaded.
class Freenect {
  void* library_;

  void* Find(const char* name, bool is_required) const;

 public:
  // Throws, saying what to install.
  explicit Freenect(const std::optional<std::filesystem::path>& file);

  std::string File() const;

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a member.
#define SKOPOS_FREENECT_CALL(name, is_required) \
  decltype(&freenect_##name) name =             \
      reinterpret_cast<decltype(&freenect_##name)>(Find("freenect_" #name, is_required))
  // NOLINTEND(bugprone-macro-parentheses)
  SKOPOS_FREENECT_CALL(init, true);
  SKOPOS_FREENECT_CALL(shutdown, true);
  SKOPOS_FREENECT_CALL(set_log_level, true);
  SKOPOS_FREENECT_CALL(set_log_callback, true);
  SKOPOS_FREENECT_CALL(select_subdevices, true);
  SKOPOS_FREENECT_CALL(num_devices, true);
  SKOPOS_FREENECT_CALL(open_device, true);
  SKOPOS_FREENECT_CALL(open_device_by_camera_serial, true);
  SKOPOS_FREENECT_CALL(close_device, true);
  SKOPOS_FREENECT_CALL(find_depth_mode, true);
  SKOPOS_FREENECT_CALL(find_video_mode, true);
  SKOPOS_FREENECT_CALL(set_depth_mode, true);
  SKOPOS_FREENECT_CALL(set_video_mode, true);
  SKOPOS_FREENECT_CALL(set_depth_callback, true);
  SKOPOS_FREENECT_CALL(set_video_callback, true);
  SKOPOS_FREENECT_CALL(start_depth, true);
  SKOPOS_FREENECT_CALL(start_video, true);
  SKOPOS_FREENECT_CALL(stop_depth, true);
  SKOPOS_FREENECT_CALL(stop_video, true);
  SKOPOS_FREENECT_CALL(process_events_timeout, true);
  SKOPOS_FREENECT_CALL(update_tilt_state, true);
  SKOPOS_FREENECT_CALL(get_tilt_state, true);
  SKOPOS_FREENECT_CALL(set_tilt_degs, true);

  // Null in fakenect.
  SKOPOS_FREENECT_CALL(set_flag, false);
  SKOPOS_FREENECT_CALL(copy_registration, false);
  SKOPOS_FREENECT_CALL(destroy_registration, false);
#undef SKOPOS_FREENECT_CALL
};

}  // namespace skopos::hw
