#include "rig/camera_service.hpp"

#include <algorithm>
#include <cmath>

#include "skopos/core/error.hpp"

namespace skopos::hw {
namespace {

constexpr Time kTurn = std::chrono::milliseconds(20);
constexpr double kGapPeriods = 30;

}  // namespace

CameraService::CameraService(const WantedCamera& wanted, CameraOptions options,
                             Drivers::Maker<CameraDriver> make, std::shared_ptr<Exchange> exchange)
    : Service(wanted.nominal.name, std::move(exchange)),
      nominal_(wanted.nominal),
      options_(std::move(options)),
      make_(std::move(make)) {}

void CameraService::Describe() {
  CameraDevice device = driver_->device();
  if (!(device.rate_hz > 0) || !(device.has_colour || device.has_depth)) {
    throw InputError(fmt::format("the camera driver '{}' must give a rate, and colour or depth",
                                 options_.driver));
  }
  device.name = nominal_.name;
  device.base = nominal_.base;
  device.base_from_camera = nominal_.base_from_camera;
  if (!device_) {
    device_ = device;
  } else if (device.intrinsics != device_->intrinsics || device.codes != device_->codes) {
    exchange().Warn(
        fmt::format("'{}' came back with another calibration; the run keeps the first", name()));
  }
}

void CameraService::Connect(const std::atomic<bool>& is_cancelled) {
  driver_ = make_(SetupWith(options_.settings, std::nullopt));
  exchange().Note("camera", options_.driver);
  exchange().Note("calibration", "the camera driver's");
  Adopt(*driver_);
  Describe();
  clock_ = DeviceClock();
  streams_ = {{{"colour", device_->has_colour}, {"depth", device_->has_depth}}};
  opened_ = HostNow();
  const auto is_awaited = [](const Stream& stream) { return stream.is_expected && !stream.heard; };
  while (!is_cancelled && std::ranges::any_of(streams_, is_awaited)) {
    Read();
    if (const Stream* silent = FindSilent(FromSeconds(options_.timeout_s))) {
      throw std::runtime_error(fmt::format(
          "the camera opened, but no {} image came in {} s; it may lack USB bandwidth, so give it "
          "a port of its own, with no hub and no other camera on that bus",
          silent->name, options_.timeout_s));
    }
  }
}

void CameraService::Read() {
  std::vector<CameraReading> readings = driver_->Read(kTurn);
  const Time now = HostNow();
  for (const CameraReading& reading : readings) {
    if (reading.clock) clock_.Observe(*reading.clock, now);
  }
  for (CameraReading& reading : readings) {
    const bool is_colour = std::holds_alternative<ColourSample>(reading.image);
    streams_[is_colour ? 0 : 1].heard = now;
    Sample sample{reading.clock ? clock_.ToHost(*reading.clock) : now, name()};
    std::visit(
        [&](auto& data) {
          if (!data.image) throw InputError("the camera driver gave a reading with no image");
          sample.data = std::move(data);
        },
        reading.image);
    exchange().Deliver(std::move(sample), /*is_frame=*/!is_colour || !device_->has_depth);
  }
  Tally(*driver_, readings.size());

  Time heard = now;
  for (const Stream& stream : streams_) {
    if (stream.is_expected) heard = std::min(heard, stream.heard.value_or(opened_));
  }
  set_heard(heard);
}

const CameraService::Stream* CameraService::FindSilent(Time limit) const {
  const Time now = HostNow();
  for (const Stream& stream : streams_) {
    if (stream.is_expected && now - stream.heard.value_or(opened_) > limit) return &stream;
  }
  return nullptr;
}

void CameraService::Serve() {
  std::optional<double> tilt_rad;
  {
    const std::lock_guard lock(mutex_);
    tilt_rad.swap(tilt_rad_);
  }
  if (tilt_rad) {
    if (!driver_->Tilt(*tilt_rad)) exchange().Warn(fmt::format("'{}' cannot tilt", name()));
    // Opening the motor can take seconds, which is no fault of the streams.
    for (Stream& stream : streams_) stream.heard = HostNow();
  }
  Read();

  const Time timeout = FromSeconds(options_.timeout_s);
  const Stream* silent = FindSilent(std::min(FromSeconds(kGapPeriods / device_->rate_hz), timeout));
  if (silent == nullptr) return exchange().Found(name());
  const std::string cause = fmt::format("its {} images have stopped", silent->name);
  if (FindSilent(timeout) != nullptr) throw std::runtime_error(cause);
  exchange().Lost(name(), heard(), cause);
}

void CameraService::Obey(const Command& command) {
  const auto* tilt = std::get_if<Tilt>(&command.action);
  if (tilt == nullptr || !std::isfinite(tilt->angle_rad)) return;
  const std::lock_guard lock(mutex_);
  tilt_rad_ = tilt->angle_rad;
}

}  // namespace skopos::hw
