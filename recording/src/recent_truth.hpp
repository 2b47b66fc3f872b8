#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "skopos/core/detail/withholding_truth.hpp"

namespace skopos::recording {

// The truth of a recording that is too long to hold: that of the last few seconds.
class RecentTruth final : public detail::WithholdingTruth {
 public:
  std::optional<std::vector<Value>> events;
  std::vector<Value> constants;

  // All that is known at a time. One that is not after the last is ignored.
  void Add(Time time, std::vector<Value> values);

  // What Take is to give once it is asked for that time.
  void Withhold(Time delivered, std::vector<Value> values);

  // Drops what is too old to be asked for once a sample of this time has been given.
  void Trim(Time now);
  void Clear() { moments_.clear(); }

  // As it was added, or else interpolated as by Trajectory::At.
  std::vector<Value> At(Time time) const override;
  std::optional<std::vector<Value>> Events() const override;
  std::vector<Value> Constants() const override { return constants; }
  std::vector<Value> Take(Time delivered) const override;

 private:
  struct Moment {
    Time time;
    std::vector<Value> values;
  };

  std::deque<Moment> moments_;
  mutable std::deque<Moment> withheld_;
};

// That of a PartPose, CameraPose or RobotPose; null for any other value.
const Pose* PoseOf(const Value& value);

}  // namespace skopos::recording
