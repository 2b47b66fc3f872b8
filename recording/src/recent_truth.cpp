#include "recent_truth.hpp"

#include <algorithm>
#include <map>

#include "skopos/core/estimates.hpp"
#include "stored_truth.hpp"

namespace skopos::recording {
namespace {

constexpr Time kMemory = std::chrono::seconds(3);
constexpr std::ptrdiff_t kNeighbours = 3;  // On each side: enough to tell a gap from the period.

}  // namespace

void RecentTruth::Add(Time time, std::vector<Value> values) {
  if (moments_.empty() || time > moments_.back().time)
    moments_.push_back({time, std::move(values)});
}

void RecentTruth::Withhold(Time delivered, std::vector<Value> values) {
  withheld_.push_back({delivered, std::move(values)});
}

std::vector<Value> RecentTruth::Take(Time delivered) const {
  std::vector<Value> values;
  for (; !withheld_.empty() && withheld_.front().time <= delivered; withheld_.pop_front()) {
    values.insert(values.end(), withheld_.front().values.begin(), withheld_.front().values.end());
  }
  return values;
}

void RecentTruth::Trim(Time now) {
  while (!withheld_.empty() && withheld_.front().time < now - kMemory) withheld_.pop_front();
  while (std::ssize(moments_) > kNeighbours && moments_[kNeighbours].time < now - kMemory) {
    moments_.pop_front();
  }
}

std::vector<Value> RecentTruth::At(Time time) const {
  const auto after = std::ranges::lower_bound(moments_, time, {}, &Moment::time);
  if (after != moments_.end() && after->time == time) return after->values;

  std::map<std::pair<std::string_view, std::string>, std::vector<detail::TimedPose>> paths;
  const auto end = after + std::min(kNeighbours, moments_.end() - after);
  for (auto at = after - std::min(kNeighbours, after - moments_.begin()); at != end; ++at) {
    for (const Value& value : at->values) {
      const Pose* pose = PoseOf(value);
      if (pose != nullptr) paths[{value.type(), value.subject()}].push_back({at->time, *pose});
    }
  }
  StoredTruth near;
  for (auto& [key, poses] : paths) {
    auto& others = key.first == CameraPose::kTypeName ? near.cameras : near.robots;
    (key.first == PartPose::kTypeName ? near.parts : others)[key.second] =
        detail::Trajectory(std::move(poses));
  }
  return near.At(time);
}

std::optional<std::vector<Value>> RecentTruth::Events() const {
  std::optional<std::vector<Value>> sorted = events;
  if (sorted) std::ranges::stable_sort(*sorted, {}, &Value::time);
  return sorted;
}

const Pose* PoseOf(const Value& value) {
  if (const auto* part = value.As<PartPose>()) return &part->camera_from_part;
  if (const auto* camera = value.As<CameraPose>()) return &camera->world_from_camera;
  const auto* robot = value.As<RobotPose>();
  return robot != nullptr ? &robot->world_from_robot : nullptr;
}

}  // namespace skopos::recording
