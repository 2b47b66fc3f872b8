#pragma once

#include <atomic>
#include <cmath>
#include <deque>
#include <numbers>

#include "skopos/core/detail/kinect_images.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::test {

inline WheelGeometry WheelsOf(const std::string& model) {
  return model == "create2" ? WheelGeometry{0.235, 0.072, 0.072, 508.8}
                            : WheelGeometry{0.23, 0.07, 0.07, 2578.33};
}

// A base that does at once as it is told. Another thread may set and read the atomics.
class FakeBase final : public Rig {
 public:
  explicit FakeBase(const std::string& model)
      : period_(std::chrono::milliseconds(model == "create2" ? 15 : 20)) {
    devices_.bases.push_back({"robot", WheelsOf(model), {"wheel-ticks", "gyro-rate"}});
  }

  std::atomic<bool> bump{false};
  std::atomic<bool> cliff{false};
  std::atomic<bool> wheel_drop{false};
  std::atomic<bool> is_silent{false};
  std::atomic<double> left_ticks{0};
  std::atomic<double> right_ticks{0};
  std::atomic<double> heading_rad{0};

  const Devices& devices() const override { return devices_; }

  void Send(const Command& command) override { drive_ = std::get<Drive>(command.action); }

  std::optional<Sample> Next() override {
    if (waiting_.empty()) Advance();
    Sample sample = waiting_.front();
    waiting_.pop_front();
    return sample;
  }

 private:
  void Advance() {
    time_ += period_;
    const WheelGeometry& wheels = *devices_.bases.front().wheels;
    const double ticks = ToSeconds(period_) * wheels.ticks_per_turn /
                         (std::numbers::pi * wheels.left_wheel_diameter_m);
    const double turning = drive_.turn_rad_per_s * wheels.wheel_separation_m / 2;
    left_ticks += ticks * (drive_.forward_m_per_s - turning);
    right_ticks += ticks * (drive_.forward_m_per_s + turning);
    heading_rad += drive_.turn_rad_per_s * ToSeconds(period_);
    waiting_.push_back({time_, "robot", Bump{.centre = bump}});
    waiting_.push_back({time_, "robot", BaseStatus{cliff, wheel_drop}});
    if (is_silent) return;
    waiting_.push_back({time_, "robot", WheelTicks{left_ticks, right_ticks}});
    waiting_.push_back({time_, "robot", GyroRate{{0, 0, drive_.turn_rad_per_s}}});
  }

  Devices devices_;
  Time period_;
  Time time_{};
  Drive drive_;
  std::deque<Sample> waiting_;
};

// A Kinect in front of a wall. The first pixel of each image is its number.
class FakeKinect final : public Rig {
 public:
  static constexpr std::uint16_t kWallCode = 744;

  explicit FakeKinect(const CameraDevice& camera = detail::TypicalKinect())
      : devices_{{camera}, {}} {}

  const Devices& devices() const override { return devices_; }

  std::optional<Sample> Next() override {
    const Time depth_time = FromSeconds(depths_ / 29.968);
    const Time colour_time = FromSeconds(0.01 + colours_ / 30.036);
    if (colour_time < depth_time) {
      auto image = std::make_shared<ColourImage>(640, 480, Rgb{10, 20, 30});
      (*image)(0, 0).r = static_cast<std::uint8_t>(colours_++);
      return Sample{colour_time, "camera", ColourSample{image}};
    }
    auto image = std::make_shared<KinectCodeImage>(640, 480, kWallCode);
    (*image)(0, 0) = static_cast<std::uint16_t>(depths_++ % 1000);
    return Sample{depth_time, "camera", KinectDepthSample{image}};
  }

 private:
  Devices devices_;
  int depths_ = 0;
  int colours_ = 0;
};

}  // namespace skopos::test
