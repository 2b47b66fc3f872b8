#include "base/models.hpp"
#include "protocols/text.hpp"
#include "rig/device_clock.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

class TextDriver final : public BaseDriver {
 public:
  explicit TextDriver(SerialPort port) : port_(std::move(port)) {
    const Time deadline = HostNow() + kFirstMessageTimeout;
    while (Read(std::chrono::milliseconds(100)).empty()) {
      if (HostNow() < deadline) continue;
      throw NoAnswer(port_, "base that sends $ODO lines", framer_.has_had_bytes(),
                     "switch it on; it must send them unasked");
    }
  }

  ~TextDriver() override { port_.WriteLast(Stop() + Stop()); }

  BaseTraits traits() const override {
    return {.counter_bits = text::kBits, .guarded = BaseTraits::Guarded{port_.path(), Stop()}};
  }

  std::vector<BaseReading> Read(Time timeout) override {
    std::vector<BaseReading> readings;
    for (const std::string& frame : framer_.Add(port_.Read(timeout))) {
      const std::vector<std::string> fields = text::FieldsOf(frame);
      if (std::optional<text::Feedback> feedback = text::DecodeFeedback(fields)) {
        feedback->reading.clock = std::chrono::milliseconds(clock_.Unwrap(feedback->clock_ms));
        readings.push_back(std::move(feedback->reading));
      } else if (!fields.empty() && fields.front() == "ODO") {
        ++malformed_;
      }
    }
    return readings;
  }

  void SetWheels(double left_m_per_s, double right_m_per_s) override {
    port_.Write(text::EncodeWheels(left_m_per_s, right_m_per_s));
  }

  std::int64_t corrupt() const override { return framer_.corrupt() + malformed_; }
  std::map<std::string, std::string> notes() const override { return {{"port", port_.path()}}; }

 private:
  static std::string Stop() { return text::EncodeWheels(0, 0); }

  SerialPort port_;
  Framer framer_{&text::JudgeLine};
  Unwrapper clock_{text::kBits};
  std::int64_t malformed_ = 0;
};

}  // namespace

std::unique_ptr<BaseDriver> OpenTextBase(SerialPort port, const DriverSetup& /*setup*/) {
  return std::make_unique<TextDriver>(std::move(port));
}

}  // namespace skopos::hw
