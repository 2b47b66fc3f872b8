#include "skopos/core/frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "skopos/core/detail/registration.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/trace.hpp"

namespace skopos {

class FrameAssembler::Camera {
 public:
  explicit Camera(const CameraDevice& device)
      : device_(device), period_(FromSeconds(1 / device.rate_hz)) {
    if (device.depth_viewpoint && device.intrinsics) {
      registration_.emplace(*device.depth_viewpoint, *device.intrinsics);
    }
  }

  void Add(const Sample& sample, std::vector<Frame>& frames) {
    if (sample.device != device_.name) return;
    if (const auto* colour = std::get_if<ColourSample>(&sample.data)) {
      AddColour(sample.time, colour->image, frames);
    } else if (const auto* depth = std::get_if<DepthSample>(&sample.data)) {
      AddDepth(sample.time, depth->image, frames);
    } else if (const auto* codes = std::get_if<KinectDepthSample>(&sample.data)) {
      AddDepth(sample.time,
               std::make_shared<const DepthImage>(device_.codes.ToMetres(*codes->image)), frames);
    }
  }

  // Completes the waiting depth frame with the best colour so far.
  void Flush(std::vector<Frame>& frames) {
    if (!waiting_) return;
    if (colour_ && std::chrono::abs(colour_time_ - waiting_->time) <= period_) {
      waiting_->colour = colour_;
      waiting_->colour_time = colour_time_;
    }
    frames.push_back(*std::exchange(waiting_, std::nullopt));
  }

 private:
  static constexpr int kSilentPeriods = 4;  // After these, depth counts as not coming.

  void AddColour(Time time, const std::shared_ptr<const ColourImage>& image,
                 std::vector<Frame>& frames) {
    CheckSize("colour", *image, device_.intrinsics, time);
    if (waiting_ && colour_ && waiting_->time - colour_time_ <= time - waiting_->time)
      Flush(frames);
    colour_ = image;
    colour_time_ = time;
    Flush(frames);

    if (!depth_time_) depth_time_ = time;
    // A slow pipeline on a live rig also sees long gaps, but never this much colour in a row.
    const bool is_alone = ++colours_in_a_row_ > 2 && time - *depth_time_ > kSilentPeriods * period_;
    if (!device_.has_depth || is_alone) {
      frames.push_back({device_.name, time, time, image, nullptr, device_.intrinsics});
    }
  }

  void AddDepth(Time time, std::shared_ptr<const DepthImage> image, std::vector<Frame>& frames) {
    Flush(frames);
    const std::optional<Intrinsics> own =
        device_.depth_viewpoint ? device_.depth_viewpoint->intrinsics : device_.intrinsics;
    CheckSize("depth", *image, own, time);
    if (registration_) {
      SKOPOS_ZONE("register depth");
      image = std::make_shared<const DepthImage>(registration_->Apply(*image));
    }
    depth_time_ = time;
    colours_in_a_row_ = 0;
    waiting_ = {device_.name,
                time,
                time,
                nullptr,
                std::move(image),
                registration_ ? device_.intrinsics : own};
    // No later colour image can be nearer than one within half a period.
    if (!device_.has_colour || (colour_ && time - colour_time_ <= period_ / 2)) Flush(frames);
  }

  template <class Pixel>
  void CheckSize(std::string_view kind, const Image<Pixel>& image,
                 const std::optional<Intrinsics>& camera, Time time) const {
    if (!camera || (image.width() == camera->width && image.height() == camera->height)) return;
    throw InputError(
        fmt::format("the {} image of '{}' at {} s is {}x{}, but its calibration is for {}x{}", kind,
                    device_.name, detail::FormatTime(time), image.width(), image.height(),
                    camera->width, camera->height));
  }

  CameraDevice device_;
  Time period_;
  std::optional<detail::Registration> registration_;
  std::shared_ptr<const ColourImage> colour_;
  Time colour_time_{};
  std::optional<Time> depth_time_;  // Before any depth, the time of the first colour image.
  std::int64_t colours_in_a_row_ = 0;
  std::optional<Frame> waiting_;
};

FrameAssembler::FrameAssembler(const Devices& devices) {
  for (const CameraDevice& camera : devices.cameras) {
    cameras_.push_back(std::make_unique<Camera>(camera));
  }
}

FrameAssembler::FrameAssembler(FrameAssembler&&) noexcept = default;
FrameAssembler& FrameAssembler::operator=(FrameAssembler&&) noexcept = default;
FrameAssembler::~FrameAssembler() = default;

std::vector<Frame> FrameAssembler::Add(const Sample& sample) {
  std::vector<Frame> frames;
  for (const auto& camera : cameras_) camera->Add(sample, frames);
  return frames;
}

std::vector<Frame> FrameAssembler::Finish() {
  std::vector<Frame> frames;
  for (const auto& camera : cameras_) camera->Flush(frames);
  return frames;
}

}  // namespace skopos
