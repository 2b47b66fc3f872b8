#include "emulator/emulated_kinect.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::hw {
namespace {

using namespace stand_in;

constexpr double kTicksPerS = 60e6;
constexpr double kMotorDegPerS = 25;
constexpr double kReferenceM = 1.2;
constexpr Time kSlowFrame = std::chrono::milliseconds(45);
constexpr Time kLongestPairing = std::chrono::milliseconds(15);

Defect DefectNamed(const std::string& name) {
  const std::vector<std::string> names = KinectDefects();
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<Defect>(found - names.begin());
  throw InputError(fmt::format("--kinect: there is no defect {}; {}", detail::Quote(name),
                               detail::Suggest(name, names)));
}

// The Kinect nearest to the camera. One cannot store a depth camera's centre, so that is the usual.
CameraDevice KinectLike(const CameraDevice& camera) {
  CameraDevice kinect = detail::TypicalKinect();
  if (!camera.intrinsics || !camera.depth_viewpoint) return kinect;
  const auto full_size = [](const Intrinsics& lens) {
    return lens.width == kWidth && lens.height == kHeight ? lens : lens.Resized(kWidth, kHeight);
  };
  kinect.intrinsics = full_size(*camera.intrinsics);
  kinect.codes = camera.codes;
  kinect.depth_viewpoint->colour_from_depth = camera.depth_viewpoint->colour_from_depth;
  Intrinsics& depth = kinect.depth_viewpoint->intrinsics;
  depth.fx = depth.fy = full_size(camera.depth_viewpoint->intrinsics).fx;
  return kinect;
}

// The constants from which libfreenect's formulas give this calibration, and its three tables.
void StoreCalibration(const CameraDevice& kinect, SharedKinect& shared) {
  const auto& [depth, colour_from_depth] = *kinect.depth_viewpoint;
  const double reference_cm = 100 * kReferenceM;
  const double pixel_size = reference_cm / (2 * depth.fx);
  const double baseline_px = kinect.codes.scale_m / (0.04 * reference_cm);
  shared.reference_distance_cm = static_cast<float>(reference_cm);
  shared.reference_pixel_size = static_cast<float>(pixel_size);
  shared.emitter_baseline_cm = static_cast<float>(baseline_px * pixel_size);
  shared.constant_shift = (kinect.codes.offset - 1.5) / 4 - baseline_px;

  for (std::uint16_t code = 0; code < kCodes; ++code) {
    shared.millimetres[code] = static_cast<std::uint16_t>(1000 * kinect.codes.Metres(code));
  }
  const double parallax_px_m = kinect.intrinsics->fx * colour_from_depth.translation().x();
  for (int mm = 1; mm < kMillimetres; ++mm) {
    shared.parallax[mm] =
        static_cast<std::int32_t>(256 * parallax_px_m * (1000.0 / mm - 1 / kReferenceM));
  }
  for (int i = 0; i < kPixels; ++i) {
    const int row = i / kWidth;
    const Eigen::Vector3d point = depth.Unproject({i % kWidth, row}, kReferenceM);
    const Eigen::Array2d at = kinect.intrinsics->Project(colour_from_depth * point).array() + 0.5;
    const bool is_inside = (at >= 0).all() && at.x() < kWidth && at.y() < kHeight;
    shared.colour_pixels[i] = {static_cast<std::int32_t>(256 * (is_inside ? at.x() : 2 * kWidth)),
                               is_inside ? static_cast<std::int32_t>(at.y()) : 0};
  }
}

}  // namespace

// In the order of Defect.
std::vector<std::string> KinectDefects() {
  return {"none",  "no-power",  "no-permission", "busy", "no-motor",
          "flaky", "no-colour", "lossy",         "hang"};
}

EmulatedKinect::EmulatedKinect(const CameraDevice& camera, const EmulatorOptions& options,
                               const std::filesystem::path& file)
    : camera_(camera),
      images_(camera, KinectLike(camera)),
      file_(open(file.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600),
            "cannot make the emulated Kinect's file"),
      first_ticks_(options.wraps
                       ? static_cast<std::uint32_t>(0x1p32 - 2 * kTicksPerS)
                       : static_cast<std::uint32_t>(Random(options.seed, "ticks").Bits())) {
  const Defect defect = DefectNamed(options.kinect_defect);
  if (const int error = posix_fallocate(file_.get(), 0, sizeof(SharedKinect))) {
    throw std::system_error(error, std::generic_category(), "cannot fill " + file.string());
  }
  void* memory =
      mmap(nullptr, sizeof(SharedKinect), PROT_READ | PROT_WRITE, MAP_SHARED, file_.get(), 0);
  if (memory == MAP_FAILED) {
    throw std::system_error(errno, std::generic_category(), "cannot map " + file.string());
  }
  shared_ = static_cast<SharedKinect*>(memory);
  shared_->version = kVersion;
  shared_->defect = defect;
  StoreCalibration(KinectLike(camera), *shared_);
  Hold(file_.get(), Holder::kEmulator);
  shared_->plugs = 1;
}

EmulatedKinect::~EmulatedKinect() { munmap(shared_, sizeof(SharedKinect)); }

bool EmulatedKinect::has_client() const {
  return shared_->is_streaming && IsHeld(file_.get(), Holder::kClient);
}

void EmulatedKinect::SetFaults(const ActiveFaults& faults) {
  const bool is_plugged_in = !faults.contains(EmulatedFault::Kind::kUnplug);
  if (is_plugged_in != (shared_->plugs % 2 == 1)) ++shared_->plugs;
  is_sending_ = is_plugged_in && !faults.contains(EmulatedFault::Kind::kStall);
}

std::optional<double> EmulatedKinect::TurnMotor(Time clock) {
  const auto reach_deg = static_cast<float>(kMotorDegPerS * ToSeconds(clock - motor_clock_));
  motor_clock_ = clock;
  const float angle_deg = shared_->tilt_deg;
  const float wanted_deg = shared_->wanted_tilt_deg;
  if (wanted_deg == angle_deg) return std::nullopt;
  shared_->tilt_deg = std::clamp(wanted_deg, angle_deg - reach_deg, angle_deg + reach_deg);
  return ToRadians(shared_->tilt_deg);
}

// When frames come slowly, colour waits for the next depth: a driver pairs only what is close.
bool EmulatedKinect::Serve(const Sample& sample, Time clock) {
  if (sample.device != camera_.name || shared_->is_over) return false;
  std::shared_ptr<const KinectCodeImage> codes = images_.Codes(sample);
  if (auto colour = images_.Colour(sample)) {
    colour_ = std::move(colour);
    colour_time_ = sample.time;
    if (!camera_.has_depth) {
      codes = std::make_shared<const KinectCodeImage>(kWidth, kHeight, KinectCodeModel::kNoReading);
    }
  }
  if (colour_ && (codes || !is_slow_)) {
    const Time waited = std::min(sample.time - colour_time_, kLongestPairing);
    Publish(false, std::as_bytes(colour_->pixels()), clock - waited);
    colour_.reset();
  }
  if (!codes) return false;
  Publish(true, std::as_bytes(codes->pixels()), clock);
  is_slow_ = !depth_clock_ || clock - *depth_clock_ > kSlowFrame;
  depth_clock_ = clock;
  return true;
}

void EmulatedKinect::Publish(bool is_depth, std::span<const std::byte> bytes, Time clock) {
  if (!is_sending_) return;
  Slot& slot = shared_->slots[shared_->published % kSlots];
  slot.is_depth = is_depth;
  slot.ticks =
      first_ticks_ + static_cast<std::uint32_t>(std::llround(ToSeconds(clock) * kTicksPerS));
  std::memcpy(slot.bytes.data(), bytes.data(), bytes.size());
  ++shared_->published;
  Wake(shared_->published);
}

void EmulatedKinect::EndScene() { shared_->is_over = true; }

}  // namespace skopos::hw
