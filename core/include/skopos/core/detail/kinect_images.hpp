#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "skopos/core/detail/registration.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/samples.hpp"

namespace skopos::detail {

// The calibration of a typical Kinect v1, for one that does not tell its own.
CameraDevice TypicalKinect();

// Redraws any camera's images as a Kinect in its place would give them: 640x480, with depth as
// codes from its own viewpoint. Images that already are so pass through.
class KinectImages {
 public:
  // A source that was never calibrated is taken to have the Kinect's field of view.
  KinectImages(CameraDevice source, CameraDevice kinect);

  // Each is null for a sample of another kind.
  std::shared_ptr<const ColourImage> Colour(const Sample& sample);
  std::shared_ptr<const KinectCodeImage> Codes(const Sample& sample);

 private:
  KinectCodeImage Encode(const DepthImage& depth);

  CameraDevice source_;
  CameraDevice kinect_;
  std::vector<int> colour_sources_;  // For each of the Kinect's pixels; -1 outside the source.
  std::size_t colour_pixels_ = 0;    // Of the images that it was made for.
  std::optional<Registration> registration_;
  std::size_t depth_pixels_ = 0;
};

}  // namespace skopos::detail
