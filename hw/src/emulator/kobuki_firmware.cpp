#include <algorithm>
#include <cmath>
#include <utility>

#include "emulator/firmware.hpp"
#include "protocols/kobuki.hpp"

namespace skopos::hw {
namespace {

using namespace kobuki;

constexpr Time kCommandTimeout = std::chrono::seconds(3);
constexpr double kFirmwareHalfTrackMm = 123;  // The documents imply 115, so arcs come out tight.
constexpr int kOutputs = 0x0C;
constexpr int kSetGains = 0x0D;
constexpr int kGetGains = 0x0E;
constexpr int kKinectRail = 0x80;

class KobukiFirmware final : public Firmware {
 public:
  explicit KobukiFirmware(BaseActions actions) : actions_(std::move(actions)) {}

  std::string Receive(std::string_view bytes, const BaseSenses& senses) override {
    std::size_t framed = 0;
    for (const std::string& frame : framer_.Add(bytes)) {
      for (const Block& block : BlocksOf(frame)) Obey(block);
      commanded_ = senses.clock;  // Any command keeps the last speed alive.
      framed += frame.size();
    }
    unframed_ += bytes.size() - framed;
    if (framer_.corrupt() > 0 || unframed_ > kLongestCommand) {
      actions_.complain("a command had a wrong checksum or length; a real Kobuki might obey it");
    }
    return "";
  }

  std::string Cycle(const BaseSenses& senses) override {
    if (commanded_ && senses.clock - *commanded_ > kCommandTimeout) {
      commanded_.reset();
      actions_.set_wheels(0, 0);
    }
    const auto& [left, centre, right] = senses.bump;
    const std::string basic = Words({senses.ClockMs()}) +
                              Bytes({(left ? 4 : 0) | (centre ? 2 : 0) | (right ? 1 : 0),
                                     senses.wheel_drop ? 3 : 0, senses.cliff ? 2 : 0}) +
                              Words({senses.left_ticks, senses.right_ticks}) +
                              Bytes({0, 0, 0, 0, 160, 0});
    const double rate_deg = std::clamp(ToDegrees(senses.turn_rad_per_s), -250.0, 250.0);
    const std::string heading = Words({std::lround(100 * ToDegrees(WrapAngle(senses.heading_rad))),
                                       std::lround(100 * rate_deg), 0}) +
                                Bytes({0});

    // Answers ride in one frame, and the raw gyro has two samples or three.
    std::map<int, std::string> blocks = std::exchange(answers_, {});
    const int samples = ++cycles_ % 8 == 0 ? 3 : 2;
    blocks[0x0D] = Bytes({std::exchange(gyro_count_, (gyro_count_ + samples) % 256), 3 * samples});
    for (int i = 0; i < samples; ++i)
      blocks[0x0D] += Words({0, 0, std::lround(rate_deg / 0.00875)});
    blocks.insert({{kBasic, basic},
                   {0x03, Bytes({0, 0, 0})},
                   {kHeading, heading},
                   {0x05, Words({2000, senses.cliff ? 100 : 2000, 2000})},
                   {0x06, Bytes({0, 0})},
                   {0x10, std::string(16, '\0')}});
    std::string payload;
    for (const auto& [id, data] : blocks) payload += MakeBlock(id, data);
    return MakeFrame(payload);
  }

 private:
  static constexpr std::size_t kLongestCommand = 24;

  void Obey(const Block& block) {
    const auto is = [&](int id, std::size_t size) {
      return block.id == id && block.data.size() == size;
    };
    if (is(kBaseControl, 4)) {
      Drive(Signed16(Word(block.data, 0)), Signed16(Word(block.data, 2)));
    } else if (is(kRequestExtra, 2)) {
      const int flags = Word(block.data, 0);
      if ((flags & 1) != 0) answers_[0x0A] = Bytes({4, 0, 1, 0});
      if ((flags & 2) != 0) answers_[kFirmware] = Bytes({0, 2, 1, 0});
      if ((flags & 8) != 0) answers_[0x13] = Words({1, 0, 2, 0, 3, 0});
    } else if (is(kSetGains, 13)) {
      gains_ = block.data;
    } else if (is(kGetGains, 1)) {
      answers_[0x15] = gains_;
    } else if (is(kOutputs, 2) && (Word(block.data, 0) & kKinectRail) == 0) {
      actions_.complain("setting the outputs switched off the 12 V rail that feeds a Kinect");
    }
  }

  void Drive(double speed, int radius) const {
    if (radius == 0) return actions_.set_wheels(speed, speed);
    const double size = std::abs(radius);
    const double inner =
        size == 1 ? -speed : speed * (size - kFirmwareHalfTrackMm) / (size + kFirmwareHalfTrackMm);
    actions_.set_wheels(radius > 0 ? inner : speed, radius > 0 ? speed : inner);
  }

  BaseActions actions_;
  Framer framer_{&JudgeFrame};
  std::size_t unframed_ = 0;
  std::optional<Time> commanded_;
  std::map<int, std::string> answers_;
  std::string gains_ = Bytes({0}) + Words({100000, 100000 >> 16, 100, 0, 2000, 0});
  std::int64_t cycles_ = 0;
  int gyro_count_ = 0;
};

}  // namespace

std::unique_ptr<Firmware> MakeKobukiFirmware(BaseActions actions) {
  return std::make_unique<KobukiFirmware>(std::move(actions));
}

}  // namespace skopos::hw
