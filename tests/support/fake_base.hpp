#pragma once

#include <mutex>
#include <vector>

#include "skopos/core/estimates.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::test {

// A base that runs along x at 1 m/s whatever it is told, for ever, and notes what it is told.
class FakeBase : public Rig, public Truth {
 public:
  // It may outlive the rig, and be read on another thread.
  class Log {
   public:
    void Add(double forward_m_per_s) {
      const std::lock_guard lock(mutex_);
      last_ = forward_m_per_s;
    }
    std::optional<double> last_speed() const {
      const std::lock_guard lock(mutex_);
      return last_;
    }

   private:
    mutable std::mutex mutex_;
    std::optional<double> last_;
  };

  FakeBase(bool is_live, Log& log) : is_live_(is_live), log_(log) {}

  const Devices& devices() const override { return devices_; }
  bool is_live() const override { return is_live_; }
  const Truth* truth() const override { return this; }

  std::optional<Sample> Next() override {
    now_ += std::chrono::milliseconds(50);
    return Sample{now_, "robot", Odometry{MakePlanarPose(ToSeconds(now_), 0, 0)}};
  }

  void Send(const Command& command) override {
    log_.Add(std::get<Drive>(command.action).forward_m_per_s);
  }

  // It really starts at (3, 4), facing y, and goes a tenth farther than it says.
  std::vector<Value> At(Time time) const override {
    const Pose pose = MakePlanarPose(3, 4 + 1.1 * ToSeconds(time), ToRadians(90));
    return {Value(RobotPose{pose}, time, "robot")};
  }

 private:
  bool is_live_;
  Log& log_;
  Devices devices_ = {.bases = {{.samples = {std::string(Odometry::kTypeName)}}}};
  Time now_ = -std::chrono::milliseconds(50);
};

}  // namespace skopos::test
