#include "session/visibility.hpp"

#include <algorithm>

#include "faults/faulty_rig.hpp"
#include "skopos/core/detail/forwarding_rig.hpp"
#include "skopos/core/detail/forwarding_truth.hpp"
#include "skopos/core/detail/surface_points.hpp"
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

class VisibilityRig final : public detail::ForwardingRig, public detail::ForwardingTruth {
 public:
  VisibilityRig(std::unique_ptr<Rig> rig, const std::vector<Part>& parts)
      : ForwardingRig(std::move(rig)) {
    for (const Part& part : parts)
      points_[part.name] = detail::SampleOriented(*part.shape.mesh, kPoints);
  }

  const Truth* truth() const override { return this; }

  std::vector<Value> Take(Time delivered) const override {
    std::vector<Value> values = TakeWithheldTruth(*inner().truth(), delivered);
    if (delivered == Time::max() || (last_ && std::chrono::abs(delivered - *last_) < kInterval))
      return values;
    last_ = delivered;
    // Parts' poses are in the first camera's frame.
    const std::optional<Labels> labels = Label(devices().cameras.front().name, delivered);
    if (!labels) return values;
    for (const Value& value : At(delivered)) {
      const auto* pose = value.As<PartPose>();
      const auto name = std::ranges::find(labels->part_names, value.subject());
      if (pose == nullptr || !points_.contains(value.subject()) || name == labels->part_names.end())
        continue;
      const int label = 1 + static_cast<int>(name - labels->part_names.begin());
      const double share = ShareInView(*labels, label, points_.at(*name), pose->camera_from_part);
      values.emplace_back(
          PartStatus{share >= 0.5 ? PartStatus::State::kTracked : PartStatus::State::kHidden,
                     share},
          delivered, *name);
    }
    return values;
  }

 private:
  const Truth& source() const override { return *inner().truth(); }

  std::map<std::string, std::vector<detail::OrientedPoint>> points_;
  mutable std::optional<Time> last_;
};

}  // namespace

std::unique_ptr<Rig> AddVisibility(std::unique_ptr<Rig> rig, const std::vector<Part>& parts) {
  if (parts.empty() || rig->truth() == nullptr || rig->devices().cameras.empty()) return rig;
  return std::make_unique<VisibilityRig>(std::move(rig), parts);
}

}  // namespace skopos::runner
