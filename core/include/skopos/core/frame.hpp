#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/camera.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/image.hpp"
#include "skopos/core/samples.hpp"
#include "skopos/core/time.hpp"

namespace skopos {

// What a camera saw: depth in metres on the pixels of the colour image.
struct Frame {
  static constexpr std::string_view kTypeName = "frame";

  std::string camera;
  Time time{};         // When depth was measured; without depth, colour.
  Time colour_time{};  // The two cameras run free, so this differs by up to a frame.
  std::shared_ptr<const ColourImage> colour;  // Either image may be null.
  std::shared_ptr<const DepthImage> depth;
  std::optional<Intrinsics> intrinsics;
};

// Turns a rig's camera samples into frames: pairs, converts and registers them.
//
// Each depth image gives one frame, with the colour image nearest in time if that is within a
// frame period. Colour makes frames of its own only while no depth is coming.
class FrameAssembler {
 public:
  explicit FrameAssembler(const Devices& devices);
  FrameAssembler(FrameAssembler&&) noexcept;
  FrameAssembler& operator=(FrameAssembler&&) noexcept;
  ~FrameAssembler();

  // Takes samples in time order, ignores those of other devices, and returns the frames that are
  // now complete. Throws InputError for an image whose size is not the calibration's.
  std::vector<Frame> Add(const Sample& sample);

  // The frames that were still waiting for a partner when the samples ended.
  std::vector<Frame> Finish();

 private:
  class Camera;
  std::vector<std::unique_ptr<Camera>> cameras_;
};

}  // namespace skopos
