#include "stored_truth.hpp"

#include "skopos/core/estimates.hpp"

namespace skopos::recording {
namespace {

template <class Estimate>
void AppendPoses(const std::map<std::string, detail::Trajectory>& subjects, Time time,
                 std::vector<Value>& values) {
  for (const auto& [name, trajectory] : subjects) {
    if (const std::optional<Pose> pose = trajectory.At(time)) {
      values.emplace_back(Estimate{*pose}, time, name);
    }
  }
}

}  // namespace

std::vector<Value> StoredTruth::At(Time time) const {
  std::vector<Value> values;
  AppendPoses<CameraPose>(cameras, time, values);
  AppendPoses<RobotPose>(robots, time, values);
  AppendPoses<PartPose>(parts, time, values);
  return values;
}

}  // namespace skopos::recording
