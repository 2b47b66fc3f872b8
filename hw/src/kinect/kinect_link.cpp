#include "kinect/kinect_link.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "rig/station.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::hw {
namespace {

constexpr int kWidth = 640;
constexpr int kHeight = 480;
constexpr int kInterrupted = -10;  // libusb's: a signal came.
constexpr std::size_t kMaxErrors = 4;

// The log callback has no pointer for its user.
thread_local KinectLink* current = nullptr;

}  // namespace

KinectLink::KinectLink(const Freenect& library, const std::optional<std::string>& serial,
                       bool with_motor)
    : library_(library) {
  current = this;
  try {
    Open(serial, with_motor);
  } catch (...) {
    Close();  // An open that fails late leaves the camera claimed.
    throw;
  }
}

void KinectLink::Open(const std::optional<std::string>& serial, bool with_motor) {
  if (library_.init(&context_, nullptr) < 0) {
    context_ = nullptr;
    throw std::runtime_error(
        "no Kinect was found, as USB cannot be reached; plug it in with its 12 V supply, and give "
        "a container /dev/bus/usb");
  }
  library_.set_log_callback(context_, &OnLog);
  library_.set_log_level(context_, FREENECT_LOG_INFO);  // Lost packets show no sooner.
  library_.select_subdevices(
      context_, static_cast<freenect_device_flags>(FREENECT_DEVICE_CAMERA |
                                                   (with_motor ? FREENECT_DEVICE_MOTOR : 0)));
  if (library_.num_devices(context_) <= 0) {
    throw std::runtime_error(
        "no Kinect was found; plug in its USB cable and its 12 V power supply, without which the "
        "light blinks but the camera does not appear");
  }
  const int opened =
      serial ? library_.open_device_by_camera_serial(context_, &device_, serial->c_str())
             : library_.open_device(context_, &device_, 0);
  if (opened < 0) throw std::runtime_error(ExplainFailedOpen(serial));

  const freenect_frame_mode depth =
      library_.find_depth_mode(FREENECT_RESOLUTION_MEDIUM, FREENECT_DEPTH_11BIT);
  const freenect_frame_mode colour =
      library_.find_video_mode(FREENECT_RESOLUTION_MEDIUM, FREENECT_VIDEO_RGB);
  if (depth.is_valid == 0 || colour.is_valid == 0 || library_.set_depth_mode(device_, depth) < 0 ||
      library_.set_video_mode(device_, colour) < 0) {
    throw std::runtime_error("the Kinect refuses 640x480 depth and colour; plug it in again");
  }
  library_.set_depth_callback(device_, &OnImage<KinectDepthSample, std::uint16_t>);
  library_.set_video_callback(device_, &OnImage<ColourSample, Rgb>);
}

// The library's own close stops only one of two streams.
void KinectLink::Close() {
  if (device_ != nullptr) {
    Stop(Stream::kDepth);
    Stop(Stream::kColour);
    library_.close_device(std::exchange(device_, nullptr));
  }
  if (context_ != nullptr) library_.shutdown(std::exchange(context_, nullptr));
  current = nullptr;
}

bool KinectLink::HasLogged(std::string_view words) const {
  return std::ranges::any_of(
      errors_, [&](const std::string& error) { return error.find(words) != std::string::npos; });
}

// Open returns -1 whatever the cause, which shows only in the log.
std::string KinectLink::ExplainFailedOpen(const std::optional<std::string>& serial) const {
  std::string advice = "plug it in again, wait ten seconds, and check its 12 V supply";
  if (HasLogged(": -3") || HasLogged("LIBUSB_ERROR_ACCESS")) {
    advice = "you lack permission: install the udev rules, and plug it in again";
  } else if (HasLogged("claim") || HasLogged("kernel driver")) {
    advice = "another program has it, or else the kernel module gspca_kinect";
  } else if (serial) {
    advice = fmt::format("is its serial number {}?", detail::Quote(*serial));
  }
  return fmt::format("the Kinect does not open ({}); {}",
                     errors_.empty() ? "no cause given" : errors_.front(), advice);
}

void KinectLink::Start(Stream stream) {
  (stream == Stream::kDepth ? library_.start_depth : library_.start_video)(device_);
}

void KinectLink::Stop(Stream stream) {
  (stream == Stream::kDepth ? library_.stop_depth : library_.stop_video)(device_);
}

std::vector<KinectLink::Arrival> KinectLink::Poll(Time timeout) {
  timeval span{0, timeout / std::chrono::microseconds(1)};
  const int result = library_.process_events_timeout(context_, &span);
  if (result >= 0 || result == kInterrupted) return std::exchange(arrivals_, {});
  // The end of fakenect's recording looks just like an unplugged device.
  const bool is_fakenect =
      library_.copy_registration == nullptr && std::getenv("FAKENECT_PATH") != nullptr;
  if (is_fakenect || is_scene_over_) throw EndOfReplay();
  throw std::runtime_error("the Kinect has dropped off the USB bus; is it unplugged?");
}

void KinectLink::OnLog(freenect_context* /*context*/, freenect_loglevel level,
                       const char* message) {
  if (current == nullptr) return;
  const std::string_view line = detail::Trim(message);
  if (line.starts_with("[Stream")) {
    ++current->losses_;
  } else if (line == kSceneIsOver) {
    current->is_scene_over_ = true;
  } else if (level <= FREENECT_LOG_WARNING && current->errors_.size() < kMaxErrors) {
    current->errors_.emplace_back(line);
  }
}

// The library uses its buffer again, and fakenect's is not aligned.
template <class Kind, class Pixel>
void KinectLink::OnImage(freenect_device* /*device*/, void* pixels, std::uint32_t ticks) {
  auto image = std::make_shared<Image<Pixel>>(kWidth, kHeight);
  std::memcpy(static_cast<void*>(image->row(0)), pixels, image->pixels().size_bytes());
  current->arrivals_.push_back({{Kind{std::move(image)}}, ticks});
}

}  // namespace skopos::hw
