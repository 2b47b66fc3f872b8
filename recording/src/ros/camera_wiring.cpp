#include <algorithm>
#include <cmath>

#include "ros/camera_info.hpp"
#include "ros/images.hpp"
#include "ros/sensor_messages.hpp"
#include "ros/wiring.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/text.hpp"
#include "timing.hpp"

namespace skopos::recording::ros {
namespace {

constexpr double kMillimetres = 1000;

std::string EncodingOf(const Survey& survey, int topic) {
  try {
    return survey[topic].first ? PixelEncoding(survey.topic(topic), survey[topic].first->data) : "";
  } catch (const InputError&) {
    return "";  // The topic's check says why.
  }
}

bool IsInfrared(std::string_view name) {
  return Mentions(name, {"/infra", "/ir/", "_ir/", "image_ir", "fisheye"});
}

bool IsRegistered(std::string_view name) {
  return Mentions(name, {"registered", "to_colo", "to_rgb"});
}

// By its pixels where they tell, as launch files rename topics freely.
bool LooksLikeDepth(const Survey& survey, int topic) {
  const std::string& name = survey.topic(topic).name;
  const std::string encoding = EncodingOf(survey, topic);
  if (encoding == "16uc1" || encoding == "32fc1" || name.ends_with("/compressedDepth")) return true;
  const bool is_colour = Mentions(encoding, {"rgb", "bgr", "bayer", "yu", "uy", "mono8", "8uc"});
  return !is_colour && Mentions(name, {"depth"}) && !Mentions(name, {"/rgb", "/colo"});
}

std::optional<int> RankColour(const Survey& survey, int topic) {
  const std::string& name = survey.topic(topic).name;
  if (LooksLikeDepth(survey, topic) || IsCalledTruth(name) || Mentions(name, {"/depth/"})) {
    return std::nullopt;
  }
  const std::string encoding = EncodingOf(survey, topic);
  int rank = Mentions(name, {"rgb", "colo"}) ? 16 : 0;
  if (IsInfrared(name)) rank -= 64;
  if (Mentions(name, {"debug", "annotat", "overlay", "result", "mask", "_to_", "depth_"}))
    rank -= 32;
  if (Mentions(encoding, {"mono", "8uc1"})) rank -= 8;
  if (survey.topic(topic).type == CompressedImage::kName) rank -= 4;
  if (encoding.starts_with("bayer")) rank -= 2;
  return IsRectified(name) ? rank - 1 : rank;
}

// That of the colour's own camera comes first: the one whose name shares most with it.
std::optional<int> RankDepth(const Survey& survey, int topic, const ImageTopic& colour) {
  const std::string& name = survey.topic(topic).name;
  if (!LooksLikeDepth(survey, topic) || IsInfrared(name) || IsCalledTruth(name) ||
      Mentions(name, {"disparity", "confidence", "label", "mask", "thermal", "to_infra"})) {
    return std::nullopt;
  }
  const std::string_view other = colour ? std::string_view(survey.topic(colour.index).name) : "";
  const auto shared_end = std::ranges::mismatch(name, other).in1;
  int rank = 32 * static_cast<int>(std::count(name.begin(), shared_end, '/'));
  if (Mentions(name, {"depth"})) rank += 16;
  if (IsRegistered(name) == static_cast<bool>(colour)) rank += 8;
  if (survey.topic(topic).type == CompressedImage::kName) rank -= 4;
  if (IsRectified(name) == IsRectified(other)) rank += 2;
  return EncodingOf(survey, topic) == "32fc1" ? rank - 1 : rank;
}

template <class Pixel>
void TakeSize(const Image<Pixel>& first, ImageTopic& image) {
  image.width = first.width();
  image.height = first.height();
}

std::pair<ImageTopic, ImageTopic> ChooseImages(Survey& survey, const BagTopics& wishes) {
  const std::vector types = {ImageMessage::kName, CompressedImage::kName};
  ImageTopic colour;
  ImageTopic depth;
  colour.index = survey.Choose(
      {"colour", wishes.colour, types, [&](int topic) { return RankColour(survey, topic); },
       [&](int topic) {
         TakeSize(DecodeColour(survey.topic(topic), survey[topic].first->data), colour);
       }});
  depth.index = survey.Choose(
      {"depth", wishes.depth, types, [&](int topic) { return RankDepth(survey, topic, colour); },
       [&](int topic) {
         TakeSize(DecodeDepth(survey.topic(topic), survey[topic].first->data, kMillimetres), depth);
       }});
  return {colour, depth};
}

// The RealSense SDK records /device_0/sensor_0/Depth_0/image/data, with no frames. It gives each
// stream's pose under Depth_0/tf/0, as stream_from_reference, and its options under sensor_0.
int FindSdkTopic(const Survey& survey, int image, int levels_up, std::string_view ending,
                 std::string_view type) {
  std::string_view name = survey.topic(image).name;
  if (!name.ends_with("/image/data")) return Survey::kNone;
  for (int level = 0; level < levels_up; ++level) name = name.substr(0, name.rfind('/'));
  return survey.Find(fmt::format("{}{}", name, ending), type);
}

std::optional<Pose> SdkPose(const Survey& survey, int image) {
  const int topic = FindSdkTopic(survey, image, 2, "/tf/0", Transform::kName);
  return topic == Survey::kNone ? std::nullopt : ToPose(survey.First<Transform>(topic));
}

double StatedDepthUnits(const Survey& survey, int depth) {
  for (const char* ending : {"/option/Depth Units/value", "/option/Depth_Units/value"}) {
    const int topic = FindSdkTopic(survey, depth, 3, ending, Float32::kName);
    const double metres = topic == Survey::kNone ? 0 : survey.First<Float32>(topic).data;
    if (metres >= 1e-6 && metres <= 0.1) return std::round(100 / metres) / 100;
  }
  return kMillimetres;
}

Pose FindColourFromDepth(Wiring& wiring, int colour, int depth) {
  const Survey& survey = wiring.survey;
  if (wiring.options.bag.colour_from_depth) return *wiring.options.bag.colour_from_depth;
  if (IsRegistered(survey.topic(depth).name)) return Pose::Identity();
  const std::optional<Pose> sdk_colour = SdkPose(survey, colour);
  const std::optional<Pose> sdk_depth = SdkPose(survey, depth);
  if (sdk_colour && sdk_depth) return *sdk_colour * sdk_depth->inverse();
  const std::optional<Pose> pose = wiring.mounts.Find(survey[colour].frame, survey[depth].frame);
  // No RGB-D camera's two halves look this far apart; one of the frames is not an optical one.
  if (pose && AngleBetween(*pose, Pose::Identity()) < ToRadians(45)) return *pose;
  Warn(fmt::format(
      "/tf gives no pose of the depth camera {} beside the colour camera {}, so they are taken to "
      "be in one place; say otherwise with recording.colour_from_depth",
      detail::Quote(survey[depth].frame), detail::Quote(survey[colour].frame)));
  return Pose::Identity();
}

bool AreAlike(const Intrinsics& a, const Intrinsics& b) {
  const auto numbers = [](const Intrinsics& lens) {
    return Eigen::Vector4d(lens.fx, lens.fy, lens.cx, lens.cy);
  };
  return a.width == b.width && a.height == b.height && a.IsDistorted() == b.IsDistorted() &&
         (numbers(a) - numbers(b)).norm() < 0.1;
}

// Nothing if depth lies on the colour image's pixels already.
std::optional<DepthViewpoint> FindViewpoint(Wiring& wiring, ImageTopic& colour,
                                            const ImageTopic& depth) {
  const std::string& colour_name = wiring.survey.topic(colour.index).name;
  const std::string& depth_name = wiring.survey.topic(depth.index).name;
  const Pose pose = FindColourFromDepth(wiring, colour.index, depth.index);
  const bool is_in_one_place = pose.isApprox(Pose::Identity(), 1e-9);
  const bool is_one_grid =
      is_in_one_place && colour.width == depth.width && colour.height == depth.height;
  if (is_one_grid && !colour.intrinsics) {
    colour.intrinsics = depth.intrinsics;
    colour.calibration = depth.calibration;
  }
  if (!colour.intrinsics || (!depth.intrinsics && !is_in_one_place)) {
    if (is_one_grid) return std::nullopt;
    throw InputError(fmt::format(
        "{}: {} cannot be registered to {}, as the {} has no usable CameraInfo. Name one with "
        "--set "
        "recording.topics.{}_info=TOPIC, or leave a stream out with recording.topics.depth=none",
        wiring.survey.bag().name(), depth_name, colour_name, colour.intrinsics ? "first" : "second",
        colour.intrinsics ? "depth" : "colour"));
  }
  const Intrinsics own =
      depth.intrinsics.value_or(colour.intrinsics->Resized(depth.width, depth.height));
  const bool is_said_to_be =
      IsRegistered(depth_name) && IsRectified(depth_name) == IsRectified(colour_name);
  if (is_one_grid && (is_said_to_be || AreAlike(own, *colour.intrinsics))) return std::nullopt;
  return DepthViewpoint{own, pose};
}

void AddStreams(Wiring& wiring, const ImageTopic& colour, const ImageTopic& depth,
                double units_per_metre) {
  const std::string name = CameraDevice().name;
  if (depth) {
    const Topic& topic = wiring.survey.topic(depth.index);
    wiring.streams.push_back({depth.index, "depth", name, [&topic, units_per_metre](auto bytes) {
                                return DepthSample{std::make_shared<const DepthImage>(
                                    DecodeDepth(topic, bytes, units_per_metre))};
                              }});
  }
  if (colour) {
    const Topic& topic = wiring.survey.topic(colour.index);
    wiring.streams.push_back(
        {colour.index, "colour", name, [&topic](auto bytes) {
           return ColourSample{std::make_shared<const ColourImage>(DecodeColour(topic, bytes))};
         }});
  }
}

}  // namespace

void AddCamera(Wiring& wiring) {
  Survey& survey = wiring.survey;
  const Options& options = wiring.options;
  auto [colour, depth] = ChooseImages(survey, options.bag.topics);
  if (!colour && !depth) return;
  ImageTopic& main = colour ? colour : depth;

  std::optional<double> units_per_metre = options.depth_units_per_metre;
  if (depth) Calibrate(survey, "depth_info", options.bag.topics.depth_info, depth);
  std::optional<CameraCalibration> given;
  if (options.camera_calibration) given = LoadCameraCalibration(*options.camera_calibration);
  if (colour) Calibrate(survey, "colour_info", options.bag.topics.colour_info, colour);
  if (given) {
    // Depth that shared the colour's calibration shares the user's too.
    if (colour.intrinsics && depth.intrinsics && AreAlike(*colour.intrinsics, *depth.intrinsics)) {
      depth.intrinsics = given->intrinsics;
    }
    main.intrinsics = given->intrinsics;
    main.calibration = options.camera_calibration->string();
    if (!units_per_metre) units_per_metre = given->depth_units_per_metre;
  }

  const Glimpse& timed = survey[(depth ? depth : colour).index];
  const bool has_stamps = timed.stamps.front() != timed.stamps.back();
  CameraDevice camera{.has_colour = static_cast<bool>(colour),
                      .has_depth = static_cast<bool>(depth),
                      .rate_hz = TypicalRateHz(has_stamps ? timed.stamps : timed.log_times)};
  if (colour && depth) camera.depth_viewpoint = FindViewpoint(wiring, colour, depth);
  camera.intrinsics = main.intrinsics;
  wiring.notes["calibration"] = main.intrinsics ? main.calibration : "none";
  wiring.camera_frame = survey[main.index].frame;
  wiring.devices.cameras.push_back(camera);
  if (depth && !units_per_metre) units_per_metre = StatedDepthUnits(survey, depth.index);
  AddStreams(wiring, colour, depth, units_per_metre.value_or(kMillimetres));
}

}  // namespace skopos::recording::ros
