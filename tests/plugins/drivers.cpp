// A plugin with drivers and no stage, for tests/cli/drivers_test.cpp.
#include <algorithm>
#include <thread>

#include "skopos/core/plugin.hpp"

namespace {

// Its encoders count the highest speed that it has been told, in millimetres a second.
class Speedometer final : public skopos::BaseDriver {
 public:
  explicit Speedometer(const skopos::DriverSetup& /*setup*/) {}

  std::vector<skopos::BaseReading> Read(skopos::Time timeout) override {
    std::this_thread::sleep_for(timeout);
    return {{top_mm_per_s_, top_mm_per_s_}};
  }

  void SetWheels(double left_m_per_s, double /*right_m_per_s*/) override {
    top_mm_per_s_ = std::max<std::int64_t>(top_mm_per_s_, std::lround(1000 * left_m_per_s));
  }

 private:
  std::int64_t top_mm_per_s_ = 0;
};

class Grey final : public skopos::CameraDriver {
 public:
  explicit Grey(const skopos::DriverSetup& setup)
      : width_(static_cast<int>(setup.settings.Near("width").AsInteger())) {}

  skopos::CameraDevice device() const override { return {.has_depth = false}; }

  std::vector<skopos::CameraReading> Read(skopos::Time timeout) override {
    std::this_thread::sleep_for(timeout);
    return {{skopos::ColourSample{std::make_shared<skopos::ColourImage>(width_, 8)}}};
  }

 private:
  int width_;
};

}  // namespace

SKOPOS_DRIVERS(drivers) {
  drivers.Add<Speedometer>("speedometer");
  drivers.Add<Grey>("grey");
}
