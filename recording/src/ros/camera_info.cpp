#include "ros/camera_info.hpp"

#include <cmath>

#include "ros/sensor_messages.hpp"
#include "skopos/core/detail/camera_file.hpp"

namespace skopos::recording::ros {
namespace {

std::string_view Parent(std::string_view topic) { return topic.substr(0, topic.rfind('/')); }

// Drivers put it beside the image, and the RealSense SDK one step further out.
std::optional<int> RankInfo(const Survey& survey, int image, int info) {
  std::string_view name = survey.topic(image).name;
  if (Mentions(name.substr(Parent(name).size()), {"/compressed"})) name = Parent(name);
  const std::string_view home = Parent(survey.topic(info).name);
  if (home == name) return 4;
  if (home == Parent(name)) return survey[info].frame == survey[image].frame ? 3 : 2;
  if (home.ends_with("/info") && Parent(home) == Parent(Parent(name))) return 1;
  const bool has_frames = !name.starts_with("/device_") && !survey[image].frame.empty();
  // The others of that frame say the same, so any will do.
  if (has_frames && survey[info].frame == survey[image].frame) return -info;
  return std::nullopt;
}

Intrinsics ToIntrinsics(CameraInfo info, bool is_rectified, int width, int height) {
  if (is_rectified) {
    const std::array<double, 12>& p = info.p;
    if (p[0] != 0) info.k = {p[0], 0, p[2], 0, p[5], p[6], 0, 0, 1};
    info.d.clear();
  }
  // The RealSense SDK's names, for what its ROS driver calls plumb_bob.
  if (Mentions(info.distortion_model, {"brown", "radtan"})) info.distortion_model = "plumb_bob";
  if (info.width == 0 && info.height == 0)
    std::tie(info.width, info.height) = std::pair(width, height);
  if (const RegionOfInterest& roi = info.roi; roi.width != 0 && roi.height != 0) {
    info.k[2] -= roi.x_offset;
    info.k[5] -= roi.y_offset;
    std::tie(info.width, info.height) = std::pair(roi.width, roi.height);
  }
  const Intrinsics camera = detail::MakeIntrinsics(
      info.width, info.height, info.k, info.distortion_model, info.d, "its calibration");
  if (camera.width == width && camera.height == height) return camera;
  if (std::abs(1.0 * camera.width * height / camera.height / width - 1) < 0.01) {
    return camera.Resized(width, height);
  }
  throw InputError(fmt::format("it is for {}x{}, and the images are {}x{}", camera.width,
                               camera.height, width, height));
}

}  // namespace

void Calibrate(Survey& survey, std::string_view stream, const std::optional<std::string>& wish,
               ImageTopic& image) {
  const std::string& name = survey.topic(image.index).name;
  const int info =
      survey.Choose({stream,
                     wish,
                     {CameraInfo::kName},
                     [&](int candidate) { return RankInfo(survey, image.index, candidate); },
                     [&](int candidate) {
                       image.intrinsics =
                           ToIntrinsics(survey.First<CameraInfo>(candidate), IsRectified(name),
                                        image.width, image.height);
                     }});
  if (info == Survey::kNone) return;
  survey[info].remark = "calibration";
  image.calibration = survey.topic(info).name;
  const auto stated = survey.First<CameraInfo>(info);
  if (stated.width != 0 && stated.roi.width == 0 &&
      std::cmp_not_equal(stated.width / std::max(stated.binning_x, 1U), image.width)) {
    Warn(fmt::format("{} is for {}x{}, and is scaled to the {}x{} of {}", image.calibration,
                     stated.width, stated.height, image.width, image.height, name));
  }
}

}  // namespace skopos::recording::ros
