#include <thread>

#include "base/models.hpp"
#include "protocols/create2.hpp"
#include "rig/device_clock.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;
using namespace create2;
using Packets = std::map<int, int>;

constexpr Time kPeriod = 15ms;
constexpr Time kAfterModeChange = 25ms;
constexpr Time kBetweenAttempts = 500ms;
constexpr Time kWakePulse = 100ms;
constexpr Time kBetweenWakePulses = 60s;

// An encoder cannot sense direction: it counts the way that its wheel is told, and upward when that
// is told to stop. This turns round what a wheel counts while it coasts backward to a halt.
class Encoder {
 public:
  std::int64_t Correct(int count, int asked_mm_per_s) {
    const std::int64_t step = WrappedStep(last_count_, count, 16);
    last_count_ = count;
    if (asked_mm_per_s != 0) {
      coasting_ = asked_mm_per_s < 0 ? kCoastingFrames : 0;
    } else if (coasting_ > 0) {
      --coasting_;
      if (step > 0 && step <= kLongestCoastingStep) correction_ -= 2 * step;
    }
    return count + correction_;
  }

 private:
  static constexpr int kCoastingFrames = 50;
  static constexpr int kLongestCoastingStep = 60;

  int last_count_ = 0;
  int coasting_ = 0;
  std::int64_t correction_ = 0;
};

class Create2Driver final : public BaseDriver {
 public:
  explicit Create2Driver(SerialPort port) : port_(std::move(port)) {
    passive_mode_ = AwaitStream()[kMode];
    EnterSafeMode();
    const Time deadline = HostNow() + kBetweenAttempts;
    for (bool is_safe = false; !is_safe && HostNow() < deadline;) {
      for (Packets& packets : Listen(kPeriod)) is_safe = packets[kMode] != passive_mode_;
    }
  }

  ~Create2Driver() override {
    port_.WriteLast(Stop() + Stop() + Bytes({kPauseResume, 0, kStart}));
    std::this_thread::sleep_for(kAfterModeChange);
    port_.WriteLast(Bytes({kStop}));
  }

  // Left in Safe mode it would neither sleep nor charge.
  BaseTraits traits() const override {
    return {.counter_bits = 16,
            .period = kPeriod,
            .guarded = BaseTraits::Guarded{port_.path(), Stop(), Bytes({kPauseResume, 0, kStart})}};
  }

  std::vector<BaseReading> Read(Time timeout) override {
    std::vector<BaseReading> readings;
    for (Packets& packets : Listen(timeout)) readings.push_back(ReadingOf(packets));
    const Time now = HostNow();
    if (!readings.empty()) heard_ = now;
    if (now - heard_ > kBetweenAttempts) {
      RequestStream();
      heard_ = now;
    }
    KeepAwake(now);
    return readings;
  }

  void SetWheels(double left_m_per_s, double right_m_per_s) override {
    port_.Write(EncodeWheels(left_m_per_s, right_m_per_s));
  }

  void Rearm() override {
    if (HostNow() - armed_ > kBetweenAttempts) EnterSafeMode();
  }

  std::int64_t corrupt() const override { return framer_.corrupt(); }
  std::map<std::string, std::string> notes() const override { return {{"port", port_.path()}}; }

 private:
  static std::string Stop() { return EncodeWheels(0, 0); }

  void RequestStream() {
    port_.Write(EncodeStreamRequest({kBumpsAndDrops, 9, 10, 11, 12, kVoltage, kCharger, kMode,
                                     kAskedRight, kAskedLeft, kLeftCount, kRightCount}));
  }

  // Start also halts a base that an earlier program left driving.
  Packets AwaitStream() {
    const Time deadline = HostNow() + kFirstMessageTimeout;
    port_.SetRts(false);
    while (HostNow() < deadline) {
      port_.Write(Bytes({kStart}));
      std::this_thread::sleep_for(kAfterModeChange);
      port_.Write(Bytes({kPauseResume, 0}));
      std::this_thread::sleep_for(2 * kPeriod);
      port_.DiscardInput();
      RequestStream();
      // The first frames may be of an earlier stream, and tell of an earlier mode.
      int frames = 0;
      for (const Time end = HostNow() + kBetweenAttempts; HostNow() < end;) {
        const std::vector<Packets> all = Listen(kPeriod);
        frames += static_cast<int>(all.size());
        if (frames > 2) return all.back();
      }
      // Only one pulse: three soon after power-on would change the baud rate.
      if (pulsed_ == Time()) Wake();
    }
    throw NoAnswer(port_, "Create 2", framer_.has_had_bytes(),
                   "it may be off or asleep, so take it off the dock and press Clean once");
  }

  void Wake() {
    pulsed_ = HostNow();
    port_.SetRts(true);
    std::this_thread::sleep_for(kWakePulse);
    port_.SetRts(false);
  }

  // In Passive mode it sleeps after five minutes, unless the BRC pin, on RTS, is pulled low.
  void KeepAwake(Time now) {
    const bool was_pulsing = is_pulsing_;
    if (now - std::max(pulsed_, armed_) > kBetweenWakePulses) pulsed_ = now;
    is_pulsing_ = now - pulsed_ < kWakePulse;
    if (is_pulsing_ != was_pulsing) port_.SetRts(is_pulsing_);
  }

  void EnterSafeMode() {
    port_.Write(Bytes({kSafe}));
    std::this_thread::sleep_for(kAfterModeChange);
    port_.Write(Stop());
    heard_ = armed_ = HostNow();
  }

  std::vector<Packets> Listen(Time timeout) {
    std::vector<Packets> all;
    for (const std::string& frame : framer_.Add(port_.Read(timeout))) {
      Packets packets = DecodeStream(frame);
      if (packets.contains(kLeftCount) && packets.contains(kRightCount) &&
          packets.contains(kMode)) {
        all.push_back(std::move(packets));
      }
    }
    return all;
  }

  BaseReading ReadingOf(Packets& packets) {
    const int touches = packets[kBumpsAndDrops];
    BaseReading reading{
        .left_ticks = left_.Correct(packets[kLeftCount], Signed16(packets[kAskedLeft])),
        .right_ticks = right_.Correct(packets[kRightCount], Signed16(packets[kAskedRight])),
        .bump = {.left = (touches & 3) == 2,
                 .centre = (touches & 3) == 3,
                 .right = (touches & 3) == 1},
        .status = {.wheel_drop = (touches & 12) != 0, .battery_v = packets[kVoltage] / 1000.0}};
    for (int id = kFirstCliff; id <= kLastCliff; ++id) reading.status.cliff |= packets[id] != 0;
    // Some units count their modes from 1, so only what followed Start is known to be Passive.
    if (packets[kMode] <= passive_mode_) {
      reading.halted = packets[kCharger] != 0 ? "it is on its charger" : "it has left Safe mode";
    }
    return reading;
  }

  SerialPort port_;
  Framer framer_{&JudgeStream};
  Encoder left_;
  Encoder right_;
  int passive_mode_ = 1;
  Time heard_{};
  Time armed_{};
  Time pulsed_{};
  bool is_pulsing_ = false;
};

}  // namespace

std::unique_ptr<BaseDriver> OpenCreate2(SerialPort port, const DriverSetup& /*setup*/) {
  return std::make_unique<Create2Driver>(std::move(port));
}

}  // namespace skopos::hw
