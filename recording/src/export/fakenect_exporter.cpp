#include <fmt/format.h>

#include <bit>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/kinect_images.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/exporters.hpp"

namespace skopos::recording {
namespace {

static_assert(std::endian::native == std::endian::little, "fakenect's depth is little-endian");

constexpr double kTicksPerS = 60e6;
constexpr double kFirstSecond = 1000;  // fakenect takes a time of 0 for none.

const CameraDevice& CameraOf(const Devices& devices) {
  if (devices.cameras.empty() || !devices.cameras.front().has_colour ||
      !devices.cameras.front().has_depth) {
    throw InputError("--to fakenect needs a camera with colour and depth");
  }
  return devices.cameras.front();
}

// The format holds no calibration, so the images are redrawn as a typical Kinect's.
class FakenectExporter final : public detail::Exporter {
 public:
  explicit FakenectExporter(const detail::ExportJob& job)
      : folder_(job.out),
        camera_(CameraOf(job.devices).name),
        images_(CameraOf(job.devices), detail::TypicalKinect()),
        index_(folder_ / "INDEX.txt") {}

  void Add(const Sample& sample) override {
    if (sample.device != camera_) return;
    if (const auto colour = images_.Colour(sample)) {
      Write('r', "ppm", "P6 640 480 255\n", std::as_bytes(colour->pixels()), sample.time);
    } else if (const auto codes = images_.Codes(sample)) {
      Write('d', "pgm", "P5 640 480 65535\n", std::as_bytes(codes->pixels()), sample.time);
    }
  }

  void Close() override { index_.Close(); }

 private:
  // It skips exactly one line of header.
  void Write(char kind, const char* extension, std::string header,
             std::span<const std::byte> pixels, Time time) {
    if (!start_) start_ = time;
    const double seconds = ToSeconds(time - *start_);
    const std::string name =
        fmt::format("{}-{:.6f}-{}.{}", kind, kFirstSecond + seconds,
                    static_cast<std::uint32_t>(std::llround(seconds * kTicksPerS)), extension);
    detail::WriteFile(folder_ / name,
                      header.append(reinterpret_cast<const char*>(pixels.data()), pixels.size()));
    index_.Write(name + "\n");
  }

  std::filesystem::path folder_;
  std::string camera_;
  detail::KinectImages images_;
  detail::OutputFile index_;
  std::optional<Time> start_;
};

}  // namespace

std::unique_ptr<detail::Exporter> MakeFakenectExporter(const detail::ExportJob& job) {
  return std::make_unique<FakenectExporter>(job);
}

}  // namespace skopos::recording
