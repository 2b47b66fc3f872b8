#include "scoring/pose_pairs.hpp"

#include <algorithm>

namespace skopos::runner {
namespace {

// A frame's colour and depth stamps differ by up to this, and an estimate may carry either.
constexpr std::chrono::milliseconds kStampTolerance(20);

}  // namespace

std::size_t PosePairs::Answered() const {
  return std::ranges::count_if(answers, [](const auto& answer) { return answer.has_value(); });
}

PosePairs PairPoses(const detail::Trajectory& estimate, const detail::Trajectory& truth,
                    Time reach) {
  PosePairs result;
  std::vector<detail::TimedPose> paired;
  for (const detail::TimedPose& estimated : estimate.poses()) {
    std::optional<Pose> true_pose = truth.At(estimated.time);
    if (!true_pose) {
      const detail::TimedPose* nearest = truth.Nearest(estimated.time, kStampTolerance);
      if (nearest == nullptr) continue;
      true_pose = nearest->pose;
    }
    result.pairs.push_back({estimated.time, estimated.pose, *true_pose});
    paired.push_back(estimated);
  }

  const detail::Trajectory scored(std::move(paired));
  const Time tolerance = std::max({reach, Time(kStampTolerance), truth.period() / 2});
  for (const detail::TimedPose& true_pose : truth.poses()) {
    std::optional<std::size_t>& answer = result.answers.emplace_back();
    if (const detail::TimedPose* nearest = scored.Nearest(true_pose.time, tolerance)) {
      answer = nearest - scored.poses().data();
    }
  }
  return result;
}

}  // namespace skopos::runner
