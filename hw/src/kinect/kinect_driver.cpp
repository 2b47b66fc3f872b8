#include "kinect/kinect_driver.hpp"

#include <algorithm>
#include <cmath>

#include "kinect/factory_calibration.hpp"
#include "kinect/kinect_link.hpp"
#include "rig/device_clock.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;
using Stream = KinectLink::Stream;
using Ticks = std::chrono::duration<std::int64_t, std::ratio<1, 60'000'000>>;

constexpr std::array kStreams = {Stream::kDepth, Stream::kColour};
constexpr double kMaxTiltDeg = 30;
constexpr Time kBetweenTiltPolls = 300ms;  // Each blocks on USB.
constexpr Time kLongestTilt = 6s;
constexpr std::int64_t kManyLosses = 200;

class KinectDriver final : public CameraDriver {
 public:
  KinectDriver(const CameraOptions& options, const std::optional<Intrinsics>& colour,
               const DriverSetup& setup)
      : options_(options), warn_(setup.warn), library_(options.library) {
    Open(options.tilt_deg.has_value());
    std::optional<freenect_registration> stored;
    if (library_.copy_registration != nullptr) stored = library_.copy_registration(link_->device());
    calibration_ = CalibrateKinect(stored ? &*stored : nullptr, colour);
    if (stored) library_.destroy_registration(&*stored);
    StartStreams();
    if (options.tilt_deg && !Tilt(ToRadians(*options.tilt_deg))) {
      warn_("it cannot tilt; models 1473 and Kinect for Windows need the firmware audios.bin");
    }
  }

  CameraDevice device() const override { return calibration_.device; }

  std::vector<CameraReading> Read(Time timeout) override {
    std::vector<CameraReading> readings;
    for (KinectLink::Arrival& arrival : link_->Poll(timeout)) {
      CameraReading& reading = readings.emplace_back(std::move(arrival.reading));
      reading.clock = std::chrono::duration_cast<Time>(Ticks(clock_.Unwrap(arrival.ticks)));
      auto* depth = std::get_if<KinectDepthSample>(&reading.image);
      watches_[depth != nullptr ? 0 : 1] = {.heard = HostNow()};
      // Later models switch the projector off while they tilt.
      if (depth != nullptr && tilting_since_) {
        depth->image = std::make_shared<const KinectCodeImage>(
            depth->image->width(), depth->image->height(), KinectCodeModel::kNoReading);
      }
    }
    losses_ += link_->TakeLosses();
    if (losses_ > kManyLosses) {
      warn_(
          "USB packets keep being lost; use a port with no hub, and give the computer less to do");
    }
    RestartSilentStreams();
    WatchTilt();
    return readings;
  }

  // The motor is opened only once it is wanted, as that is slow and often fails on later models.
  bool Tilt(double angle_rad) override {
    if (!has_tried_motor_) {
      Open(/*with_motor=*/true);
      StartStreams();
    }
    if (!has_motor_) return false;
    const double angle_deg = std::clamp(ToDegrees(angle_rad), -kMaxTiltDeg, kMaxTiltDeg);
    if (asked_deg_ && std::abs(angle_deg - *asked_deg_) < 0.5) return true;
    asked_deg_ = angle_deg;
    tilting_since_ = tilt_polled_ = HostNow();
    return library_.set_tilt_degs(link_->device(), angle_deg) >= 0;
  }

  std::int64_t corrupt() const override { return losses_; }

  std::map<std::string, std::string> notes() const override {
    return {{"calibration", calibration_.source}, {"libfreenect", library_.File()}};
  }

 private:
  struct Watch {
    Time heard{};
    bool has_restarted = false;
  };

  void Open(bool with_motor) {
    link_.reset();
    has_tried_motor_ = with_motor;
    try {
      link_.emplace(library_, options_.serial, with_motor);
    } catch (const std::runtime_error&) {
      if (!with_motor) throw;
      link_.emplace(library_, options_.serial, /*with_motor=*/false);
      return;
    }
    // With no motor, the calls succeed and the accelerometer reads zero.
    const freenect_raw_tilt_state* state = with_motor ? PollTilt() : nullptr;
    has_motor_ = state != nullptr && (state->accelerometer_x != 0 || state->accelerometer_y != 0 ||
                                      state->accelerometer_z != 0);
  }

  // The flags work only on a running stream.
  void StartStreams() {
    for (const Stream stream : kStreams) link_->Start(stream);
    watches_.fill({.heard = HostNow()});
    if (options_.auto_exposure || library_.set_flag == nullptr) return;
    for (const freenect_flag flag : {FREENECT_AUTO_EXPOSURE, FREENECT_AUTO_WHITE_BALANCE}) {
      if (library_.set_flag(link_->device(), flag, FREENECT_OFF) < 0) {
        warn_("its exposure could not be fixed");
      }
    }
  }

  // Once. If that does not help, the camera is opened again at its timeout.
  void RestartSilentStreams() {
    for (std::size_t i = 0; i < kStreams.size(); ++i) {
      Watch& watch = watches_[i];
      if (watch.has_restarted || ToSeconds(HostNow() - watch.heard) < options_.timeout_s / 2)
        continue;
      link_->Stop(kStreams[i]);
      link_->Start(kStreams[i]);
      watch.has_restarted = true;
    }
  }

  const freenect_raw_tilt_state* PollTilt() {
    tilt_polled_ = HostNow();
    if (library_.update_tilt_state(link_->device()) < 0) return nullptr;
    return library_.get_tilt_state(link_->device());
  }

  // Only model 1414 says that it is moving; with the others the angle must stop changing.
  void WatchTilt() {
    if (!tilting_since_ || HostNow() - tilt_polled_ < kBetweenTiltPolls) return;
    const freenect_raw_tilt_state* state = PollTilt();
    const bool is_moving =
        state != nullptr &&
        (std::abs(std::exchange(half_degrees_, state->tilt_angle) - state->tilt_angle) > 1 ||
         state->tilt_status == TILT_STATUS_MOVING);
    if (!is_moving || HostNow() - *tilting_since_ > kLongestTilt) tilting_since_.reset();
  }

  CameraOptions options_;
  std::function<void(std::string)> warn_;
  Freenect library_;
  std::optional<KinectLink> link_;
  KinectCalibration calibration_;
  Unwrapper clock_{32};
  std::array<Watch, 2> watches_;
  std::int64_t losses_ = 0;

  bool has_tried_motor_ = false;
  bool has_motor_ = false;
  std::optional<double> asked_deg_;
  std::optional<Time> tilting_since_;
  Time tilt_polled_{};
  int half_degrees_ = 0;
};

}  // namespace

std::unique_ptr<CameraDriver> OpenKinect(const CameraOptions& options,
                                         const std::optional<Intrinsics>& colour,
                                         const DriverSetup& setup) {
  return std::make_unique<KinectDriver>(options, colour, setup);
}

}  // namespace skopos::hw
