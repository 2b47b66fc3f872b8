#include "base/models.hpp"
#include "protocols/kobuki.hpp"
#include "rig/device_clock.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;

constexpr Time kBetweenRequests = 100ms;
constexpr Time kWaitForVersion = 400ms;
constexpr double kLowBatteryV = 14;

// It never sets the outputs: that one command would also switch the rail that feeds a Kinect.
class KobukiDriver final : public BaseDriver {
 public:
  KobukiDriver(SerialPort port, const DriverSetup& setup)
      : port_(std::move(port)), warn_(setup.warn) {
    Time deadline = HostNow() + kFirstMessageTimeout;
    while (Listen(kBetweenRequests).empty()) {
      if (HostNow() < deadline) continue;
      throw NoAnswer(port_, "Kobuki", framer_.has_had_bytes(),
                     "its port opens even while it is off, so switch it on");
    }
    port_.Write(Stop());
    deadline = HostNow() + kWaitForVersion;
    while (firmware_.empty() && HostNow() < deadline) Read(20ms);
  }

  ~KobukiDriver() override { port_.WriteLast(Stop() + Stop() + Stop()); }

  BaseTraits traits() const override {
    return {.counter_bits = 16, .guarded = BaseTraits::Guarded{port_.path(), Stop()}};
  }

  std::vector<BaseReading> Read(Time timeout) override {
    if (firmware_.empty() && HostNow() - asked_ > kBetweenRequests) {
      port_.Write(kobuki::EncodeVersionRequest());
      asked_ = HostNow();
    }
    return Listen(timeout);
  }

  void SetWheels(double left_m_per_s, double right_m_per_s) override {
    port_.Write(kobuki::EncodeWheels(left_m_per_s, right_m_per_s));
  }

  std::int64_t corrupt() const override { return framer_.corrupt(); }

  std::map<std::string, std::string> notes() const override {
    return {{"port", port_.path()}, {"firmware", firmware_.empty() ? "not told" : firmware_}};
  }

 private:
  static std::string Stop() { return kobuki::EncodeWheels(0, 0); }

  std::vector<BaseReading> Listen(Time timeout) {
    std::vector<BaseReading> readings;
    for (const std::string& frame : framer_.Add(port_.Read(timeout))) {
      kobuki::Feedback feedback = kobuki::DecodeFeedback(frame);
      if (feedback.firmware) Identify(*feedback.firmware);
      if (feedback.reading.status.battery_v < kLowBatteryV) warn_("its battery is low; charge it");
      feedback.reading.clock = std::chrono::milliseconds(clock_.Unwrap(feedback.clock_ms));
      readings.push_back(std::move(feedback.reading));
    }
    return readings;
  }

  void Identify(const std::array<int, 3>& version) {
    firmware_ = fmt::format("{}.{}.{}", version[0], version[1], version[2]);
    if (version[0] != 1) {
      throw std::runtime_error(fmt::format(
          "the Kobuki on {} has firmware {}, and only 1.x is known", port_.path(), firmware_));
    }
    if (version < std::array{1, 1, 4}) warn_("its gyro drifts with firmware before 1.1.4");
  }

  SerialPort port_;
  std::function<void(std::string)> warn_;
  Framer framer_{&kobuki::JudgeFeedback};
  Unwrapper clock_{16};
  std::string firmware_;
  Time asked_{};
};

}  // namespace

std::unique_ptr<BaseDriver> OpenKobuki(SerialPort port, const DriverSetup& setup) {
  return std::make_unique<KobukiDriver>(std::move(port), setup);
}

}  // namespace skopos::hw
