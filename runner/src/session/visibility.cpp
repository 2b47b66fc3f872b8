#include "session/visibility.hpp"

#include <algorithm>

#include "skopos/core/estimates.hpp"
#include "skopos/core/part_status.hpp"

namespace skopos::runner {
namespace {

constexpr int kPoints = 256;
constexpr std::chrono::milliseconds kInterval(90);

// Each point that faces the camera counts by the area that it stands for in the image.
double ShareInView(const Labels& labels, int label, std::span<const detail::OrientedPoint> points,
                   const Pose& pose) {
  const Eigen::Array2d size(labels.parts.width(), labels.parts.height());
  double facing = 0;
  double shown = 0;
  for (const auto& [position, normal] : points) {
    const Eigen::Vector3d point = pose * position.cast<double>();
    const double area =
        std::max(0.0, -point.normalized().dot(pose.linear() * normal.cast<double>()));
    facing += area;
    if (point.z() <= 0) continue;
    const Eigen::Array2d pixel = labels.intrinsics.Project(point).array().round();
    if (!((pixel >= 0).all() && (pixel < size).all())) continue;
    if (labels.parts(static_cast<int>(pixel.x()), static_cast<int>(pixel.y())) == label)
      shown += area;
  }
  return facing > 0 ? shown / facing : 0;
}

}  // namespace

Visibility::Visibility(const std::vector<Part>& parts) {
  for (const Part& part : parts) {
    models_.push_back({part.name, detail::SampleOriented(*part.shape.mesh, kPoints)});
  }
}

std::vector<Value> Visibility::At(const Truth& truth, const Frame& frame,
                                  std::span<const Value> poses) {
  camera_ = camera_.value_or(frame.camera);
  if (models_.empty() || camera_ != frame.camera) return {};
  if (last_time_ && std::chrono::abs(frame.time - *last_time_) < kInterval) return {};
  last_time_ = frame.time;
  const std::optional<Labels> labels = truth.Label(frame.camera, frame.time);
  if (!labels) return {};

  std::vector<Value> statuses;
  for (const Value& value : poses) {
    const auto* pose = value.As<PartPose>();
    const auto model = std::ranges::find(models_, value.subject(), &Model::name);
    const auto name = std::ranges::find(labels->part_names, value.subject());
    if (pose == nullptr || model == models_.end() || name == labels->part_names.end()) continue;
    const int label = 1 + static_cast<int>(name - labels->part_names.begin());
    const double share = ShareInView(*labels, label, model->points, pose->camera_from_part);
    statuses.emplace_back(
        PartStatus{share >= 0.5 ? PartStatus::State::kTracked : PartStatus::State::kHidden, share},
        frame.time, value.subject());
  }
  return statuses;
}

}  // namespace skopos::runner
