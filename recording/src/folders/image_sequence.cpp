#include "folders/image_sequence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "paths.hpp"
#include "pixels.hpp"
#include "playback.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/trace.hpp"
#include "timing.hpp"

namespace skopos::recording {
namespace {

class ImageSequenceRig final : public Playback {
 public:
  explicit ImageSequenceRig(ImageSequence sequence) : sequence_(std::move(sequence)) {
    std::vector<Time> times;
    for (const ImageFile& file : sequence_.depth.empty() ? sequence_.colour : sequence_.depth) {
      times.push_back(file.time);
    }
    devices_.cameras.push_back({.has_colour = !sequence_.colour.empty(),
                                .has_depth = !sequence_.depth.empty(),
                                .rate_hz = TypicalRateHz(times),
                                .intrinsics = sequence_.intrinsics});
    if (sequence_.intrinsics) size_ = {sequence_.intrinsics->width, sequence_.intrinsics->height};
  }

  const Devices& devices() const override { return devices_; }

  std::optional<Sample> Next() override {
    SKOPOS_ZONE("read image");
    const ImageFile* colour = Peek(sequence_.colour, next_colour_);
    const ImageFile* depth = Peek(sequence_.depth, next_depth_);
    if (colour != nullptr && (depth == nullptr || colour->time <= depth->time)) {
      ++next_colour_;
      return Sample{colour->time, devices_.cameras.front().name,
                    ColourSample{Checked(detail::LoadColour(colour->path), *colour)}};
    }
    if (depth == nullptr) return std::nullopt;
    ++next_depth_;
    DepthImage metres = ToMetres(detail::LoadGrey16(depth->path), depth->units_per_metre);
    return Sample{depth->time, devices_.cameras.front().name,
                  DepthSample{Checked(std::move(metres), *depth)}};
  }

  const Truth* truth() const override {
    return sequence_.truth.empty() ? nullptr : &sequence_.truth;
  }

  std::optional<double> progress() const override {
    const std::size_t total = sequence_.colour.size() + sequence_.depth.size();
    return static_cast<double>(next_colour_ + next_depth_) / static_cast<double>(total);
  }

  std::map<std::string, std::string> notes() const override {
    return {{"calibration", sequence_.calibration_source}};
  }

  Contents contents() const override {
    Contents contents;
    Time first = Time::max();
    Time last = Time::min();
    for (const auto* files : {&sequence_.colour, &sequence_.depth}) {
      if (files->empty()) continue;
      first = std::min(first, files->front().time);
      last = std::max(last, files->back().time);
      contents.streams.push_back({files->front().path.parent_path().string(), "image files",
                                  files->size(), files == &sequence_.depth ? "depth" : "colour"});
    }
    contents.duration = last - first;
    return contents;
  }

  void SkipTo(Time time) override {
    const auto skip = [&](const std::vector<ImageFile>& files, std::size_t& next) {
      while (next < files.size() && files[next].time < time) ++next;
    };
    skip(sequence_.colour, next_colour_);
    skip(sequence_.depth, next_depth_);
  }

 private:
  static const ImageFile* Peek(const std::vector<ImageFile>& files, std::size_t index) {
    return index < files.size() ? &files[index] : nullptr;
  }

  template <class Pixel>
  std::shared_ptr<const Image<Pixel>> Checked(Image<Pixel> image, const ImageFile& file) {
    const std::pair size(image.width(), image.height());
    if (!size_) size_ = size;
    if (size != *size_) {
      throw InputError(
          fmt::format("{} is {}x{}, but {} {}x{}", file.path.string(), size.first, size.second,
                      sequence_.intrinsics
                          ? fmt::format("the calibration ({}) is for", sequence_.calibration_source)
                          : "the images before it are",
                      size_->first, size_->second));
    }
    if (file.intrinsics) image = Resample(image, *file.intrinsics, *sequence_.intrinsics);
    return std::make_shared<const Image<Pixel>>(std::move(image));
  }

  ImageSequence sequence_;
  Devices devices_;
  std::optional<std::pair<int, int>> size_;
  std::size_t next_colour_ = 0;
  std::size_t next_depth_ = 0;
};

}  // namespace

std::optional<double> LoadCalibration(const std::filesystem::path& folder, const Options& options,
                                      ImageSequence& sequence) {
  std::optional<double> units_per_metre;
  for (const auto& file : {FindEntry(folder, "camera.yaml"), options.camera_calibration}) {
    if (!file) continue;
    const CameraCalibration calibration = LoadCameraCalibration(*file);
    sequence.intrinsics = calibration.intrinsics;
    sequence.calibration_source = file->string();
    if (calibration.depth_units_per_metre) units_per_metre = calibration.depth_units_per_metre;
  }
  return units_per_metre;
}

std::unique_ptr<Rig> Play(ImageSequence sequence, const Options& options) {
  std::ranges::stable_sort(sequence.colour, {}, &ImageFile::time);
  std::ranges::stable_sort(sequence.depth, {}, &ImageFile::time);
  for (ImageFile& file : sequence.depth) {
    file.units_per_metre = options.depth_units_per_metre.value_or(file.units_per_metre);
  }
  return std::make_unique<ImageSequenceRig>(std::move(sequence));
}

}  // namespace skopos::recording
