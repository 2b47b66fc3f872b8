#include "robot_logs/robot_log.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "stored_truth.hpp"

namespace skopos::recording {
namespace {

class RobotLogRig final : public Rig, private Truth {
 public:
  explicit RobotLogRig(RobotLog log) : log_(std::move(log)) {
    BaseDevice base{.wheels = log_.wheels};
    std::set<std::string_view> kinds;
    for (RobotLog::Leg& leg : log_.legs) {
      if (!std::ranges::is_sorted(leg.samples, {}, &Sample::time)) {
        std::ranges::stable_sort(leg.samples, {}, &Sample::time);
      }
      for (Sample& sample : leg.samples) {
        sample.device = base.name;
        kinds.insert(std::visit([](const auto& data) { return data.kTypeName; }, sample.data));
      }
      total_ += leg.samples.size();
      has_truth_ = has_truth_ || !leg.truth.empty();
      truths_.emplace_back().robots[base.name] = detail::Trajectory(std::move(leg.truth));
    }
    base.samples.assign(kinds.begin(), kinds.end());
    devices_.bases.push_back(std::move(base));
  }

  const Devices& devices() const override { return devices_; }
  Givens givens() const override { return log_.givens; }
  const Truth* truth() const override { return has_truth_ ? this : nullptr; }

  std::optional<Sample> Next() override {
    if (given_ == total_) return std::nullopt;
    while (next_ == log_.legs[leg_].samples.size()) {
      ++leg_;
      next_ = 0;
    }
    ++given_;
    return std::move(log_.legs[leg_].samples[next_++]);
  }

  std::optional<double> progress() const override {
    return static_cast<double>(given_) / static_cast<double>(total_);
  }

  std::map<std::string, std::string> notes() const override {
    const std::vector<std::string> faults = log_.faults.Summary();
    return {{"faults in the log", faults.empty() ? "none" : detail::Join(faults, "; ")}};
  }

 private:
  std::vector<Value> At(Time time) const override { return truths_[leg_].At(time); }

  RobotLog log_;
  Devices devices_;
  std::vector<StoredTruth> truths_;  // One for each leg.
  bool has_truth_ = false;
  std::size_t leg_ = 0;
  std::size_t next_ = 0;  // Within the leg.
  std::size_t given_ = 0;
  std::size_t total_ = 0;
};

}  // namespace

void RobotLog::Leg::AddMeasuredPose(Time time, const Pose& world_from_base) {
  samples.push_back({.time = time, .data = PoseFix{world_from_base}});
  truth.push_back({time, world_from_base});
}

std::unique_ptr<Rig> Play(RobotLog log) {
  for (const std::string& fault : log.faults.Summary()) Warn(fault);
  return std::make_unique<RobotLogRig>(std::move(log));
}

}  // namespace skopos::recording
