#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/pose.hpp"
#include "skopos/core/time.hpp"

namespace skopos::detail {

struct TimedPose {
  Time time{};
  Pose pose = Pose::Identity();
};

// Poses in time order, as in a TUM file of lines `t tx ty tz qx qy qz qw`.
class Trajectory {
 public:
  Trajectory() = default;

  // Sorts them; of several at one time, the last stays.
  explicit Trajectory(std::vector<TimedPose> poses);

  // Rows of NaN, or with an all-zero quaternion, mean "not known" and are left out.
  static Trajectory Load(const std::filesystem::path& file);

  const std::vector<TimedPose>& poses() const { return poses_; }
  bool empty() const { return poses_.empty(); }

  // The median time from one pose to the next; zero with fewer than two.
  Time period() const { return period_; }

  // Interpolated, but never across a gap: a hole that is both over 50 ms and over 1.5 periods. Just
  // outside the known times, up to 1 ms, the nearest pose serves, as stamps are often rounded.
  std::optional<Pose> At(Time time) const;

  // Interpolated across any gap, and held beyond both ends. There must be a pose.
  Pose Clamped(Time time) const;

  // The pose nearest in time, if it is within the tolerance.
  const TimedPose* Nearest(Time time, Time tolerance) const;

 private:
  std::vector<TimedPose> poses_;
  Time period_{};
};

// One line of a TUM file, with its line end.
std::string FormatTumLine(Time time, const Pose& pose);

}  // namespace skopos::detail
