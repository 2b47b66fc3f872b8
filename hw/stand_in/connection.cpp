#include "connection.hpp"

#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace skopos::hw::stand_in {
namespace {

constexpr std::uint32_t kQueuedImages = 3;  // A longer pause loses some, as on USB.
constexpr std::uint32_t kFlakyOpens = 2;
constexpr int kLossesForEachImage = 20;
constexpr int kInterrupted = -10;

// The library's own words for each.
const char* RefusalOf(const SharedKinect& kinect, bool wants_motor) {
  if (kinect.defect == Defect::kNoPermission) return "Could not open camera: -3\n";
  if (kinect.defect == Defect::kNoMotor && wants_motor) {
    return "upload_firmware: failed to find firmware file.\n";
  }
  if (kinect.defect == Defect::kFlaky && kinect.opens <= kFlakyOpens) {
    return "freenect_camera_init(): Failed to fetch zero plane info for device\n";
  }
  return nullptr;
}

void ConvertDepth(const SharedKinect& kinect, const Slot& slot, bool is_registered,
                  std::uint16_t* depth_mm) {
  std::fill_n(depth_mm, kPixels, 0);
  for (int i = 0; i < kPixels; ++i) {
    const std::uint16_t mm =
        kinect.millimetres[(slot.bytes[2 * i] | slot.bytes[2 * i + 1] << 8) % kCodes];
    if (mm == 0 || mm >= kMillimetres) continue;
    const auto [column, row] = kinect.colour_pixels[i];
    const int x = (column + kinect.parallax[mm]) / 256;
    if (is_registered && (x < 0 || x >= kWidth)) continue;
    std::uint16_t& pixel = depth_mm[is_registered ? row * kWidth + x : i];
    if (pixel == 0 || pixel > mm) pixel = mm;
  }
}

}  // namespace

Mapping::Mapping() {
  const char* path = std::getenv(kPathVariable);
  if (path != nullptr) file_ = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
  struct stat status{};
  if (file_ < 0 || fstat(file_, &status) != 0 || status.st_size != sizeof(SharedKinect)) return;
  void* memory = mmap(nullptr, sizeof(SharedKinect), PROT_READ | PROT_WRITE, MAP_SHARED, file_, 0);
  if (memory != MAP_FAILED) shared_ = static_cast<SharedKinect*>(memory);
}

Mapping::~Mapping() {
  if (shared_ != nullptr) munmap(shared_, sizeof(SharedKinect));
  if (file_ >= 0) close(file_);
}

bool Mapping::IsPluggedIn() const {
  return shared_ != nullptr && shared_->version == kVersion && shared_->plugs % 2 == 1 &&
         shared_->defect != Defect::kNoPower && IsHeld(file_, Holder::kEmulator);
}

void Context::Log(freenect_loglevel severity, const char* line) {
  if (severity > level) return;
  if (log == nullptr) return static_cast<void>(std::fputs(line, stderr));
  log(reinterpret_cast<freenect_context*>(this), severity, line);
}

Device* Context::Open() {
  auto opened = std::make_unique<Device>();
  const Mapping& kinect = opened->kinect;
  if (!kinect.IsPluggedIn()) return nullptr;
  ++kinect->opens;
  opened->has_motor = (subdevices & FREENECT_DEVICE_MOTOR) != 0;
  const char* refusal = RefusalOf(*kinect, opened->has_motor);
  if (refusal == nullptr &&
      (kinect->defect == Defect::kBusy || !Hold(kinect.file(), Holder::kClient))) {
    refusal = "Failed to claim camera interface: LIBUSB_ERROR_BUSY\n";
  }
  if (refusal != nullptr) {
    Log(FREENECT_LOG_ERROR, refusal);
    return nullptr;
  }
  kinect->is_streaming = false;
  opened->context = this;
  opened->plugs = kinect->plugs;
  device = std::move(opened);
  return device.get();
}

int Device::Run(Stream& stream, bool is_running) {
  if (stream.is_running == is_running) return -1;
  while (!is_running && kinect->defect == Defect::kHang) pause();
  if (!depth.is_running && !video.is_running) next_image = kinect->published;
  stream.is_running = is_running;
  if (is_running) ++kinect->starts;
  kinect->is_streaming = depth.is_running || video.is_running;
  return 0;
}

void Device::Deliver(const Slot& slot) {
  const Stream& stream = slot.is_depth ? depth : video;
  if (!stream.is_running || (!slot.is_depth && kinect->defect == Defect::kNoColour)) return;
  const std::uint32_t ticks = slot.ticks;
  void* buffer = stream.buffer != nullptr ? stream.buffer : own_buffer.data();
  if (slot.is_depth && stream.mode.depth_format != FREENECT_DEPTH_11BIT) {
    ConvertDepth(*kinect, slot, stream.mode.depth_format == FREENECT_DEPTH_REGISTERED,
                 static_cast<std::uint16_t*>(buffer));
  } else {
    std::memcpy(buffer, slot.bytes.data(), stream.mode.bytes);
  }
  if (kinect->published - next_image >= kSlots) return;  // It was overwritten meanwhile.
  if (stream.callback != nullptr) {
    stream.callback(reinterpret_cast<freenect_device*>(this), buffer, ticks);
  }
}

int Device::ProcessEvents(const timeval& timeout) {
  if (kinect->published == next_image && !kinect->is_over) {
    AwaitChange(kinect->published, next_image, {timeout.tv_sec, timeout.tv_usec * 1000});
  }
  const bool is_over = kinect->is_over && kinect->published == next_image;
  if (is_over || (!kinect->is_over && (!kinect.IsPluggedIn() || kinect->plugs != plugs))) {
    context->Log(FREENECT_LOG_ERROR, is_over ? "the emulated scene is over\n"
                                             : "USB camera marked dead, stopping streams\n");
    depth.is_running = video.is_running = false;
    return -1;
  }
  const std::uint32_t published = kinect->published;
  if (published - next_image > kQueuedImages) {
    context->Log(FREENECT_LOG_NOTICE, "[Stream 70] Lost too many packets, resyncing...\n");
    next_image = published - kQueuedImages;
  }
  const bool is_lossy = kinect->defect == Defect::kLossy && published != next_image;
  for (; next_image != published; ++next_image) Deliver(kinect->slots[next_image % kSlots]);
  for (int i = 0; is_lossy && i < kLossesForEachImage; ++i) {
    context->Log(FREENECT_LOG_NOTICE, "[Stream 70] Invalid magic ffff\n");
  }
  return is_lossy ? kInterrupted : 0;
}

}  // namespace skopos::hw::stand_in
