#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "emulator/firmware.hpp"
#include "protocols/create2.hpp"

namespace skopos::hw {
namespace {

using namespace create2;

constexpr double kHalfTrackMm = 117.5;
constexpr double kMmPerTick = std::numbers::pi * 72 / 508.8;
constexpr Time kIdleUntilSleep = std::chrono::minutes(5);
constexpr int kOldSafe = 130;
constexpr int kPower = 133;
constexpr int kSong = 140;
constexpr int kDrivePwm = 146;
constexpr int kDistance = 19;
constexpr int kAngle = 20;

enum Mode { kOffMode, kPassiveMode, kSafeMode, kFullMode };

// With its opcode. While that is not known yet, it is more than there is.
std::size_t SizeOfCommand(std::string_view bytes) {
  static const std::map<int, std::size_t> kDataBytes = {
      {129, 1}, {137, 4}, {138, 1}, {139, 3}, {141, 1}, {142, 1}, {144, 3},  {145, 4},
      {146, 4}, {150, 1}, {162, 2}, {163, 4}, {164, 4}, {165, 1}, {167, 15}, {168, 3}};
  const int opcode = Byte(bytes, 0);
  if (opcode == kStream || opcode == kQueryList) return 2 + (bytes.size() > 1 ? Byte(bytes, 1) : 0);
  if (opcode == kSong) return 3 + (bytes.size() > 2 ? 2 * Byte(bytes, 2) : 0);
  const auto known = kDataBytes.find(opcode);
  return 1 + (known != kDataBytes.end() ? known->second : 0);
}

// It has no timeout, so it drives on until it is told otherwise.
class Create2Firmware final : public Firmware {
 public:
  explicit Create2Firmware(BaseActions actions) : actions_(std::move(actions)) {}

  std::string Receive(std::string_view bytes, const BaseSenses& senses) override {
    senses_ = senses;
    commanded_ = senses.clock;
    std::string answer;
    for (waiting_ += bytes; !waiting_.empty();) {
      const std::size_t size = mode_ == kOffMode ? 1 : SizeOfCommand(waiting_);
      if (size > waiting_.size()) break;
      answer += Obey(Byte(waiting_, 0), std::string_view(waiting_).substr(1, size - 1));
      waiting_.erase(0, size);
    }
    return answer;
  }

  std::string Cycle(const BaseSenses& senses) override {
    senses_ = senses;
    CountTicks();
    const bool goes_over_cliff = senses.cliff && asked_[0] + asked_[1] > 0;
    if (mode_ == kSafeMode && (senses.wheel_drop || goes_over_cliff)) Enter(kPassiveMode);
    if (mode_ == kPassiveMode && senses.clock - commanded_ > kIdleUntilSleep) Enter(kOffMode);
    if (!is_streaming_ || streamed_.empty()) return "";
    std::string packets;
    for (const unsigned char id : streamed_) {
      if (!MembersOf(id).empty()) packets += Bytes({id}) + DataOf(id);
    }
    const std::string frame = Bytes({kHeader, static_cast<int>(packets.size())}) + packets;
    return frame + Bytes({-Sum(frame)});
  }

 private:
  std::string Obey(int opcode, std::string_view data) {
    if (opcode == kReset) {
      Enter(kOffMode);
      return "bl-start\r\nRoomba by iRobot!\r\nr3_robot/tags/release-3.8.2\r\n";
    }
    if (mode_ == kOffMode && opcode != kStart) return "";
    std::string answer;
    switch (opcode) {
      case kSensors:
      case kQueryList:
        for (const unsigned char id : data.substr(opcode == kSensors ? 0 : 1)) answer += DataOf(id);
        break;
      case kStream:
        streamed_ = data.substr(1);
        is_streaming_ = true;
        break;
      case kPauseResume:
        is_streaming_ = data[0] != 0;
        break;
      case kDrive:
      case kDriveDirect:
      case kDrivePwm:
        if (mode_ >= kSafeMode) Drive(opcode, Signed16(Word(data, 0)), Signed16(Word(data, 2)));
        break;
      default:
        ChangeMode(opcode);
    }
    return answer;
  }

  void ChangeMode(int opcode) {
    if (opcode == kStart || opcode == kPower) Enter(kPassiveMode);
    if (opcode == kSafe || opcode == kOldSafe) Enter(kSafeMode);
    if (opcode == kFull) Enter(kFullMode);
    if (opcode == kStop) Enter(kOffMode);
    if (opcode == 134 || opcode == 135 || opcode == 136 || opcode == 143) {
      actions_.complain(fmt::format("opcode {} would set a real Create off by itself", opcode));
      Enter(kPassiveMode);
    }
  }

  void Enter(Mode mode) {
    if (mode < kSafeMode && mode_ >= kSafeMode) SetWheels(0, 0);
    if (mode == kOffMode) is_streaming_ = false;
    mode_ = mode;
  }

  void Drive(int opcode, double first, int second) {
    if (opcode == kDriveDirect) return SetWheels(second, first);
    if (opcode == kDrivePwm) return SetWheels(second * 500.0 / 255, first * 500 / 255);
    if (std::abs(second) == 1) return SetWheels(-second * first, second * first);
    const bool is_straight = second == 0 || std::abs(second) >= 0x7FFF;
    const double turning = is_straight ? 0 : first * kHalfTrackMm / second;
    SetWheels(first - turning, first + turning);
  }

  void SetWheels(double left, double right) {
    asked_ = Eigen::Array2d(left, right).min(kTopSpeedMmPerS).max(-kTopSpeedMmPerS).round();
    actions_.set_wheels(asked_[0], asked_[1]);
  }

  // An encoder counts the way that its wheel is told, and upward when that is told to stop.
  void CountTicks() {
    const Eigen::Array2d ticks(static_cast<double>(senses_.left_ticks),
                               static_cast<double>(senses_.right_ticks));
    if (!last_ticks_) last_ticks_ = counts_ = ticks;
    const Eigen::Array2d size = (ticks - *last_ticks_).abs();
    const Eigen::Array2d step = (asked_ < 0).select(-size, size);
    last_ticks_ = ticks;
    counts_ += step;
    unread_[0] += step.mean() * kMmPerTick;
    unread_[1] += ToDegrees((step[1] - step[0]) * kMmPerTick / (2 * kHalfTrackMm));
  }

  double ValueOf(int id) {
    if (id == kDistance || id == kAngle) {
      const double whole = std::trunc(unread_[id - kDistance]);
      unread_[id - kDistance] -= whole;
      return std::clamp(whole, -32768.0, 32767.0);
    }
    const auto& [left, centre, right] = senses_.bump;
    const int touches =
        (right || centre ? 1 : 0) | (left || centre ? 2 : 0) | (senses_.wheel_drop ? 12 : 0);
    const double cliff = senses_.cliff ? 1 : 0;
    const std::map<int, double> values = {{kBumpsAndDrops, touches},
                                          {10, cliff},
                                          {11, cliff},
                                          {kVoltage, 15800},
                                          {23, -200},
                                          {24, 25},
                                          {25, 2500},
                                          {26, 2696},
                                          {kMode, mode_},
                                          {38, streamed_.size()},
                                          {39, asked_.mean()},
                                          {kAskedRight, asked_[1]},
                                          {kAskedLeft, asked_[0]},
                                          {kLeftCount, counts_[0]},
                                          {kRightCount, counts_[1]}};
    const auto value = values.find(id);
    return value != values.end() ? value->second : 0;
  }

  std::string DataOf(int id) {
    std::string data;
    for (const int member : MembersOf(id)) {
      const int value = static_cast<int>(std::llround(ValueOf(member)) & 0xFFFF);
      data += SizeOf(member) == 1 ? Bytes({value}) : Bytes({value >> 8, value});
    }
    return data;
  }

  BaseActions actions_;
  BaseSenses senses_;
  Mode mode_ = kOffMode;
  std::string waiting_;
  Time commanded_{};
  std::string streamed_;
  bool is_streaming_ = false;
  Eigen::Array2d asked_ = Eigen::Array2d::Zero();  // Left and right, like the next two.
  Eigen::Array2d counts_ = Eigen::Array2d::Zero();
  std::optional<Eigen::Array2d> last_ticks_;
  std::array<double, 2> unread_{};  // Millimetres and degrees.
};

}  // namespace

std::unique_ptr<Firmware> MakeCreate2Firmware(BaseActions actions) {
  return std::make_unique<Create2Firmware>(std::move(actions));
}

}  // namespace skopos::hw
