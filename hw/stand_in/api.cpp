// The C interface of libfreenect 0.5, served by `skopos emulate` instead of USB.
#include <libfreenect.h>
#include <libfreenect_registration.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <numbers>
#include <span>
#include <string_view>
#include <utility>

#include "connection.hpp"

namespace {

using namespace skopos::hw::stand_in;

constexpr const char* kSerial = "SKOPOS0000000001";
constexpr double kGravityMPerS2 = 9.80665;

Context& Of(freenect_context* context) { return *reinterpret_cast<Context*>(context); }
Device& Of(freenect_device* device) { return *reinterpret_cast<Device*>(device); }

constexpr freenect_frame_mode MakeMode(int format, int bytes_per_pixel, std::int8_t bits) {
  return {.reserved = static_cast<std::uint32_t>(FREENECT_RESOLUTION_MEDIUM << 8 | format),
          .resolution = FREENECT_RESOLUTION_MEDIUM,
          .dummy = format,
          .bytes = bytes_per_pixel * kPixels,
          .width = kWidth,
          .height = kHeight,
          .data_bits_per_pixel = bits,
          .padding_bits_per_pixel = static_cast<std::int8_t>(8 * bytes_per_pixel - bits),
          .framerate = 30,
          .is_valid = 1};
}

constexpr std::array kVideoModes = {MakeMode(FREENECT_VIDEO_RGB, 3, 24)};
constexpr std::array kDepthModes = {MakeMode(FREENECT_DEPTH_11BIT, 2, 11),
                                    MakeMode(FREENECT_DEPTH_REGISTERED, 2, 16),
                                    MakeMode(FREENECT_DEPTH_MM, 2, 16)};

using Modes = std::span<const freenect_frame_mode>;

freenect_frame_mode ModeAt(Modes modes, int index) {
  return index >= 0 && index < std::ssize(modes) ? modes[index] : freenect_frame_mode{};
}

freenect_frame_mode FindMode(Modes modes, freenect_resolution resolution, int format) {
  for (const freenect_frame_mode& mode : modes) {
    if (mode.resolution == resolution && mode.dummy == format) return mode;
  }
  return {};
}

int SetMode(Modes modes, const freenect_frame_mode& wanted, Stream& stream) {
  const freenect_frame_mode mode = FindMode(modes, wanted.resolution, wanted.dummy);
  if (stream.is_running || wanted.is_valid == 0 || mode.is_valid == 0) return -1;
  stream.mode = mode;
  return 0;
}

// With malloc, as the caller may free it.
template <class Element, class Table>
Element* CopyOf(const Table& table) {
  void* copy = std::malloc(sizeof table);
  if (copy != nullptr) std::memcpy(copy, table.data(), sizeof table);
  return static_cast<Element*>(copy);
}

}  // namespace

int freenect_init(freenect_context** ctx, freenect_usb_context* /*usb_ctx*/) {
  *ctx = reinterpret_cast<freenect_context*>(new Context);
  return 0;
}

int freenect_shutdown(freenect_context* ctx) {
  delete &Of(ctx);
  return 0;
}

void freenect_set_log_level(freenect_context* ctx, freenect_loglevel level) {
  Of(ctx).level = level;
}
void freenect_set_log_callback(freenect_context* ctx, freenect_log_cb cb) { Of(ctx).log = cb; }

int freenect_process_events_timeout(freenect_context* ctx, timeval* timeout) {
  // The real call also returns when the device goes; nothing wakes this one if the emulator dies.
  const timeval wait = timeout->tv_sec > 0 ? timeval{1, 0} : *timeout;
  if (Of(ctx).device) return Of(ctx).device->ProcessEvents(wait);
  usleep(static_cast<useconds_t>(wait.tv_sec * 1'000'000 + wait.tv_usec));
  return 0;
}

int freenect_process_events(freenect_context* ctx) {
  timeval timeout{1, 0};
  return freenect_process_events_timeout(ctx, &timeout);
}

int freenect_num_devices(freenect_context* /*ctx*/) { return Mapping().IsPluggedIn() ? 1 : 0; }

int freenect_list_device_attributes(freenect_context* ctx,
                                    freenect_device_attributes** attribute_list) {
  const int count = freenect_num_devices(ctx);
  *attribute_list = count > 0 ? new freenect_device_attributes{nullptr, kSerial} : nullptr;
  return count;
}

void freenect_free_device_attributes(freenect_device_attributes* attribute_list) {
  delete attribute_list;
}

int freenect_supported_subdevices() { return FREENECT_DEVICE_MOTOR | FREENECT_DEVICE_CAMERA; }

void freenect_select_subdevices(freenect_context* ctx, freenect_device_flags subdevs) {
  Of(ctx).subdevices = subdevs & freenect_supported_subdevices();
}

freenect_device_flags freenect_enabled_subdevices(freenect_context* ctx) {
  return static_cast<freenect_device_flags>(Of(ctx).subdevices);
}

int freenect_open_device(freenect_context* ctx, freenect_device** dev, int index) {
  Device* device = index == 0 ? Of(ctx).Open() : nullptr;
  if (device == nullptr) return -1;
  device->depth.mode = kDepthModes.front();
  device->video.mode = kVideoModes.front();
  *dev = reinterpret_cast<freenect_device*>(device);
  return 0;
}

int freenect_open_device_by_camera_serial(freenect_context* ctx, freenect_device** dev,
                                          const char* camera_serial) {
  return std::string_view(camera_serial) == kSerial ? freenect_open_device(ctx, dev, 0) : -1;
}

int freenect_close_device(freenect_device* dev) {
  Of(dev).context->device.reset();
  return 0;
}

void freenect_set_user(freenect_device* dev, void* user) { Of(dev).user = user; }
void* freenect_get_user(freenect_device* dev) { return Of(dev).user; }

void freenect_set_depth_callback(freenect_device* dev, freenect_depth_cb cb) {
  Of(dev).depth.callback = cb;
}
void freenect_set_video_callback(freenect_device* dev, freenect_video_cb cb) {
  Of(dev).video.callback = cb;
}

int freenect_set_depth_buffer(freenect_device* dev, void* buf) {
  Of(dev).depth.buffer = buf;
  return 0;
}

int freenect_set_video_buffer(freenect_device* dev, void* buf) {
  Of(dev).video.buffer = buf;
  return 0;
}

int freenect_start_depth(freenect_device* dev) { return Of(dev).Run(Of(dev).depth, true); }
int freenect_start_video(freenect_device* dev) { return Of(dev).Run(Of(dev).video, true); }
int freenect_stop_depth(freenect_device* dev) { return Of(dev).Run(Of(dev).depth, false); }
int freenect_stop_video(freenect_device* dev) { return Of(dev).Run(Of(dev).video, false); }

int freenect_update_tilt_state(freenect_device* dev) {
  Device& device = Of(dev);
  if (!device.has_motor) return 0;
  const double angle_deg = device.kinect->tilt_deg;
  const double angle_rad = angle_deg * std::numbers::pi / 180;
  const bool is_moving = angle_deg != device.kinect->wanted_tilt_deg;
  device.tilt = {0, static_cast<std::int16_t>(FREENECT_COUNTS_PER_G * std::cos(angle_rad)),
                 static_cast<std::int16_t>(FREENECT_COUNTS_PER_G * std::sin(angle_rad)),
                 static_cast<std::int8_t>(2 * angle_deg),
                 is_moving ? TILT_STATUS_MOVING : TILT_STATUS_STOPPED};
  return 10;  // The size of the reply, as from a model 1414.
}

freenect_raw_tilt_state* freenect_get_tilt_state(freenect_device* dev) { return &Of(dev).tilt; }
double freenect_get_tilt_degs(freenect_raw_tilt_state* state) { return state->tilt_angle / 2.0; }

freenect_tilt_status_code freenect_get_tilt_status(freenect_raw_tilt_state* state) {
  return state->tilt_status;
}

int freenect_set_tilt_degs(freenect_device* dev, double angle) {
  if (Of(dev).has_motor && !std::isnan(angle)) {
    Of(dev).kinect->wanted_tilt_deg = static_cast<float>(std::clamp(angle, -31.0, 31.0));
  }
  return 0;
}

void freenect_get_mks_accel(freenect_raw_tilt_state* state, double* x, double* y, double* z) {
  *x = state->accelerometer_x * kGravityMPerS2 / FREENECT_COUNTS_PER_G;
  *y = state->accelerometer_y * kGravityMPerS2 / FREENECT_COUNTS_PER_G;
  *z = state->accelerometer_z * kGravityMPerS2 / FREENECT_COUNTS_PER_G;
}

int freenect_set_led(freenect_device* /*dev*/, freenect_led_options /*option*/) { return 0; }

int freenect_set_flag(freenect_device* dev, freenect_flag /*flag*/, freenect_flag_value /*value*/) {
  return Of(dev).video.is_running ? 0 : -1;
}

int freenect_get_video_mode_count() { return kVideoModes.size(); }
int freenect_get_depth_mode_count() { return kDepthModes.size(); }
freenect_frame_mode freenect_get_video_mode(int mode_num) { return ModeAt(kVideoModes, mode_num); }
freenect_frame_mode freenect_get_depth_mode(int mode_num) { return ModeAt(kDepthModes, mode_num); }
freenect_frame_mode freenect_get_current_video_mode(freenect_device* dev) {
  return Of(dev).video.mode;
}
freenect_frame_mode freenect_get_current_depth_mode(freenect_device* dev) {
  return Of(dev).depth.mode;
}

freenect_frame_mode freenect_find_video_mode(freenect_resolution res, freenect_video_format fmt) {
  return FindMode(kVideoModes, res, fmt);
}

freenect_frame_mode freenect_find_depth_mode(freenect_resolution res, freenect_depth_format fmt) {
  return FindMode(kDepthModes, res, fmt);
}

int freenect_set_video_mode(freenect_device* dev, freenect_frame_mode mode) {
  return SetMode(kVideoModes, mode, Of(dev).video);
}

int freenect_set_depth_mode(freenect_device* dev, const freenect_frame_mode mode) {
  return SetMode(kDepthModes, mode, Of(dev).depth);
}

freenect_registration freenect_copy_registration(freenect_device* dev) {
  const Mapping& kinect = Of(dev).kinect;
  return {.zero_plane_info = {kinect->emitter_baseline_cm, 2.4F, kinect->reference_distance_cm,
                              kinect->reference_pixel_size},
          .const_shift = kinect->constant_shift,
          .raw_to_mm_shift = CopyOf<std::uint16_t>(kinect->millimetres),
          .depth_to_rgb_shift = CopyOf<std::int32_t>(kinect->parallax),
          .registration_table = CopyOf<std::int32_t[2]>(kinect->colour_pixels)};
}

int freenect_destroy_registration(freenect_registration* reg) {
  std::free(std::exchange(reg->raw_to_mm_shift, nullptr));
  std::free(std::exchange(reg->depth_to_rgb_shift, nullptr));
  std::free(std::exchange(reg->registration_table, nullptr));
  return 0;
}

void freenect_camera_to_world(freenect_device* dev, int cx, int cy, int wz, double* wx,
                              double* wy) {
  const Mapping& kinect = Of(dev).kinect;
  const double mm_per_px = 2.0 * kinect->reference_pixel_size / kinect->reference_distance_cm * wz;
  *wx = (cx - kWidth / 2.0) * mm_per_px;
  *wy = (cy - kHeight / 2.0) * mm_per_px;
}
