#pragma once

#include <string_view>

#include "skopos/core/frame.hpp"
#include "skopos/core/samples.hpp"

namespace skopos::recording {

// Turns depth as a camera gives it into metres on the pixels of its colour image, as frames have
// it, but keeps colour and depth apart with their own times.
class MetricDepth {
 public:
  explicit MetricDepth(const Devices& devices);

  const Devices& devices() const { return devices_; }  // As they appear after it.

  // Samples other than depth stay as they are.
  Sample Convert(const Sample& sample);

 private:
  Devices devices_;
  FrameAssembler depth_only_;
};

// The one camera that a folder of images can hold. Throws InputError if there is none.
const CameraDevice& OnlyCamera(const Devices& devices, std::string_view format);

}  // namespace skopos::recording
