#include "ros/bag_truth.hpp"

#include <algorithm>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::recording::ros {

BagTruth::BagTruth(Wiring& wiring)
    : devices_(wiring.devices),
      body_frame_(devices_.bases.empty() ? wiring.camera_frame : wiring.base_frame) {
  const BagLayout& layout = wiring.options.bag;
  if (layout.truth_frame) {
    UseTf(wiring, FrameName(*layout.truth_frame));
    return;
  }
  Survey& survey = wiring.survey;
  const auto rank = [&](int candidate) -> std::optional<int> {
    const std::string& name = survey.topic(candidate).name;
    if (!IsCalledTruth(name) || name.starts_with("/truth/parts/")) return std::nullopt;
    return Mentions(name, {"camera"}) == devices_.bases.empty() ? 1 : 0;
  };
  const int topic = survey.Choose({"truth", layout.topics.truth, PoseTypes(), rank});
  if (topic != Survey::kNone) {
    topics_ = {topic};
    const std::string child =
        FrameName(Placed([&] { return survey.bag().Place(*survey[topic].first); },
                         [&] { return DecodePose(survey.topic(topic), survey[topic].first->data); })
                      .child_frame_id);
    if (child.empty()) return;
    child_from_body_ = wiring.mounts.Find(child, body_frame_).value_or(Pose::Identity());
  } else if (!layout.topics.truth && wiring.camera_frame == "openni_rgb_optical_frame" &&
             wiring.mounts.Find("world", "kinect") && wiring.mounts.Find("world", body_frame_)) {
    UseTf(wiring,
          "world");  // The bags of the TUM benchmark, whose motion capture follows "kinect".
  }
}

void BagTruth::UseTf(Wiring& wiring, const std::string& world_frame) {
  const Bag& bag = wiring.survey.bag();
  if (!wiring.mounts.Find(world_frame, body_frame_)) {
    throw InputError(fmt::format(
        "{}: recording.truth_frame: /tf does not lead from {} to {}; from there it leads to: {}",
        bag.name(), detail::Quote(body_frame_), detail::Quote(world_frame),
        detail::Quote(detail::Join(wiring.mounts.tree().Ancestry(body_frame_), ", "))));
  }
  world_frame_ = world_frame;
  tree_ = wiring.mounts.tree();
  const TopicSet moving = Mounts::Topics(bag, false);
  for (int topic = 0; topic < std::ssize(moving); ++topic) {
    if (moving[topic]) topics_.push_back(topic);
  }
}

void BagTruth::Add(const Topic& topic, std::string_view bytes,
                   const std::function<Time(Time)>& time_of) {
  if (!is_from_tf()) {
    const TransformStamped message = DecodePose(topic, bytes);
    const std::optional<Pose> pose = ToPose(message.transform);
    if (pose) AddPose(time_of(message.header.stamp), *pose * child_from_body_);
    return;
  }
  // Fixed links come again and again too, with stamps of their own that must not count.
  std::optional<Time> stamp;
  for (const TransformStamped& link : Decode<TfMessage>(bytes, topic.encoding).transforms) {
    const std::string child = FrameName(link.child_frame_id);
    const bool has_moved = tree_.Set(link);
    if (std::ranges::count(tree_.Ancestry(body_frame_), child) == 0) continue;
    if (has_moved || (moving_frame_.empty() && FrameName(link.header.frame_id) == world_frame_)) {
      moving_frame_ = child;
    }
    if (child == moving_frame_) stamp = link.header.stamp;
  }
  const std::optional<Pose> pose = stamp ? tree_.Find(world_frame_, body_frame_) : std::nullopt;
  if (pose) AddPose(time_of(*stamp), *pose);
}

void BagTruth::AddPose(Time time, const Pose& world_from_body) {
  std::vector<Value> values;
  values.reserve(devices_.bases.size() + devices_.cameras.size());
  for (const BaseDevice& base : devices_.bases) {
    values.emplace_back(RobotPose{world_from_body}, time, base.name);
  }
  for (const CameraDevice& camera : devices_.cameras) {
    if (camera.base.empty() && !devices_.bases.empty()) continue;
    values.emplace_back(CameraPose{world_from_body * camera.base_from_camera}, time, camera.name);
  }
  recent_.Add(time, std::move(values));
}

}  // namespace skopos::recording::ros
