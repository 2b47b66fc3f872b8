#include "export/metric_depth.hpp"

#include <fmt/format.h>

#include "skopos/core/error.hpp"

namespace skopos::recording {
namespace {

Devices WithoutColour(Devices devices) {
  for (CameraDevice& camera : devices.cameras) camera.has_colour = false;
  return devices;
}

}  // namespace

MetricDepth::MetricDepth(const Devices& devices)
    : devices_(devices), depth_only_(WithoutColour(devices)) {
  for (CameraDevice& camera : devices_.cameras) {
    if (!camera.intrinsics && camera.depth_viewpoint && !camera.has_colour) {
      camera.intrinsics = camera.depth_viewpoint->intrinsics;
    }
    if (camera.intrinsics) camera.depth_viewpoint.reset();
  }
}

Sample MetricDepth::Convert(const Sample& sample) {
  if (std::holds_alternative<ColourSample>(sample.data)) return sample;
  const std::vector<Frame> frames = depth_only_.Add(sample);
  return frames.empty() ? sample : Sample{sample.time, sample.device, DepthSample{frames[0].depth}};
}

const CameraDevice& OnlyCamera(const Devices& devices, std::string_view format) {
  if (devices.cameras.empty()) {
    throw InputError(
        fmt::format("the {} format holds a camera, and there is none here; try --to mcap", format));
  }
  if (devices.cameras.size() > 1 || !devices.bases.empty()) {
    Warn(fmt::format("the {} format holds only the camera '{}'; --to mcap keeps every device",
                     format, devices.cameras.front().name));
  }
  return devices.cameras.front();
}

}  // namespace skopos::recording
