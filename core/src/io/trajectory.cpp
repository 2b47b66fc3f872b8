#include "skopos/core/detail/trajectory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::detail {
namespace {

using std::chrono::milliseconds;

std::optional<Pose> ReadPose(const TableReader& table) {
  Eigen::Matrix<double, 7, 1> numbers;
  for (int i = 0; i < 7; ++i) {
    numbers[i] = table.NumberOrMissing(i + 1).value_or(std::numeric_limits<double>::quiet_NaN());
  }
  const double length = numbers.tail<4>().norm();
  if (numbers.hasNaN() || length == 0) return std::nullopt;
  if (!(std::abs(length - 1) < 0.5)) {
    table.Fail(fmt::format("the last four numbers have length {:.3g}, so are no rotation", length));
  }
  return MakePose(numbers.head<3>(), Eigen::Quaterniond(numbers.tail<4>()));
}

}  // namespace

Trajectory::Trajectory(std::vector<TimedPose> poses) : poses_(std::move(poses)) {
  std::ranges::stable_sort(poses_, {}, &TimedPose::time);
  const auto kept =
      std::unique(poses_.rbegin(), poses_.rend(),
                  [](const TimedPose& a, const TimedPose& b) { return a.time == b.time; });
  poses_.erase(poses_.begin(), kept.base());

  std::vector<Time> steps;
  for (std::size_t i = 1; i < poses_.size(); ++i)
    steps.push_back(poses_[i].time - poses_[i - 1].time);
  if (steps.empty()) return;
  const auto middle = steps.begin() + static_cast<std::ptrdiff_t>((steps.size() - 1) / 2);
  std::ranges::nth_element(steps, middle);
  period_ = *middle;
}

Trajectory Trajectory::Load(const std::filesystem::path& file) {
  std::vector<TimedPose> poses;
  TableReader table(file);
  while (table.Next()) {
    table.ExpectColumns(8, "t tx ty tz qx qy qz qw");
    const Time time = table.Seconds(0);
    if (const std::optional<Pose> pose = ReadPose(table)) poses.push_back({time, *pose});
  }
  if (poses.empty() && table.headers().size() > 1) {
    throw InputError(
        fmt::format("{} has no lines of the form 't tx ty tz qx qy qz qw'", file.string()));
  }
  return Trajectory(std::move(poses));
}

std::optional<Pose> Trajectory::At(Time time) const {
  const auto after = std::ranges::upper_bound(poses_, time, {}, &TimedPose::time);
  if (after != poses_.begin() && after != poses_.end()) {
    const Time hole = after->time - std::prev(after)->time;
    if (hole <= std::max<Time>(milliseconds(50), period_ * 3 / 2)) return Clamped(time);
  }
  const TimedPose* nearest = Nearest(time, milliseconds(1));
  return nearest != nullptr ? std::optional(nearest->pose) : std::nullopt;
}

Pose Trajectory::Clamped(Time time) const {
  const auto after = std::ranges::upper_bound(poses_, time, {}, &TimedPose::time);
  if (after == poses_.begin()) return after->pose;
  const TimedPose& before = *std::prev(after);
  if (after == poses_.end() || before.time == time) return before.pose;
  return Interpolate(before.pose, after->pose,
                     ToSeconds(time - before.time) / ToSeconds(after->time - before.time));
}

const TimedPose* Trajectory::Nearest(Time time, Time tolerance) const {
  if (poses_.empty()) return nullptr;
  auto nearest = std::ranges::lower_bound(poses_, time, {}, &TimedPose::time);
  if (nearest == poses_.end() ||
      (nearest != poses_.begin() && time - std::prev(nearest)->time <= nearest->time - time)) {
    --nearest;
  }
  return std::chrono::abs(nearest->time - time) <= tolerance ? &*nearest : nullptr;
}

std::string FormatTumLine(Time time, const Pose& pose) {
  Eigen::Quaterniond rotation(pose.linear());
  if (rotation.w() < 0) rotation.coeffs() *= -1;
  const Eigen::Vector3d at = pose.translation();
  return fmt::format("{} {:.6f} {:.6f} {:.6f} {:.8f} {:.8f} {:.8f} {:.8f}\n", FormatTime(time),
                     at.x(), at.y(), at.z(), rotation.x(), rotation.y(), rotation.z(),
                     rotation.w());
}

}  // namespace skopos::detail
