#pragma once

#include <optional>
#include <string>

#include "ros/survey.hpp"
#include "skopos/core/camera.hpp"

namespace skopos::recording::ros {

// An image topic of a bag, with what its first message shows.
struct ImageTopic {
  int index = Survey::kNone;
  int width = 0;
  int height = 0;
  std::optional<Intrinsics> intrinsics;
  std::string calibration;  // Where they are from.

  explicit operator bool() const { return index != Survey::kNone; }
};

inline bool IsRectified(std::string_view topic) { return Mentions(topic, {"_rect", "/rect"}); }

// Finds the image's CameraInfo, and takes the intrinsics from it for that very image: rectified,
// cropped or scaled as it is. Warns of one that does not fit.
void Calibrate(Survey& survey, std::string_view stream, const std::optional<std::string>& wish,
               ImageTopic& image);

}  // namespace skopos::recording::ros
