#include <gmock/gmock.h>

#include <sstream>

#include "base/counters.hpp"
#include "emulator/firmware.hpp"
#include "protocols/create2.hpp"
#include "protocols/kobuki.hpp"
#include "protocols/text.hpp"
#include "rig/device_clock.hpp"
#include "skopos/core/random.hpp"

namespace skopos::hw {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

std::string Hex(const std::string& digits) {
  std::istringstream words(digits);
  std::string bytes;
  for (int byte = 0; words >> std::hex >> byte;) bytes.push_back(static_cast<char>(byte));
  return bytes;
}

// The frames in this file follow Yujin's protocol appendix and iRobot's Open Interface
// specification. They were not made with our encoders.
const std::string kKobukiFeedback =
    Hex("AA 55 4D 01 0F F0 FF 02 00 00 FE FF 2C 01 14 EC 00 00 A0 00 03 03 00 00 00 "
        "04 07 D8 DC 1A 04 00 00 00 05 06 D0 07 D0 07 D0 07 06 02 05 06 "
        "0D 0E 07 06 00 00 00 00 B0 04 00 00 00 00 B0 04 "
        "10 10 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 F2");

// A firmware, and what it was last told.
struct Bench {
  explicit Bench(std::unique_ptr<Firmware> (*make)(BaseActions))
      : firmware(make({[this](double l, double r) { wheels = {l, r}; },
                       [this](const std::string& words) { complaint = words; }})) {}

  std::string Receive(const std::string& bytes) const { return firmware->Receive(bytes, senses); }
  std::string Cycle() const { return firmware->Cycle(senses); }

  std::pair<double, double> wheels;
  std::string complaint;
  BaseSenses senses;
  std::unique_ptr<Firmware> firmware;
};

TEST(Kobuki, EncodesTheKnownCommands) {
  EXPECT_EQ(kobuki::EncodeWheels(0, 0), Hex("AA 55 06 01 04 00 00 00 00 03"));
  EXPECT_EQ(kobuki::EncodeWheels(0.2, 0.2), Hex("AA 55 06 01 04 C8 00 00 00 CB"));
  EXPECT_EQ(kobuki::EncodeWheels(0.115, -0.115), Hex("AA 55 06 01 04 8D FF 01 00 70"));
  EXPECT_EQ(kobuki::EncodeWheels(0.246, 0.154), Hex("AA 55 06 01 04 F6 00 0C FE 07"));
  EXPECT_EQ(kobuki::EncodeVersionRequest(), Hex("AA 55 04 09 02 0B 00 04"));
}

TEST(Kobuki, DecodesTheKnownFeedbackHoweverItIsCutUp) {
  Framer framer(&kobuki::JudgeFeedback);
  std::vector<std::string> frames;
  for (const char byte : kKobukiFeedback) frames = framer.Add({&byte, 1});
  ASSERT_THAT(frames, ElementsAre(kKobukiFeedback));
  const auto [reading, clock_ms, firmware] = kobuki::DecodeFeedback(frames.front());
  EXPECT_EQ(clock_ms, 65520);
  EXPECT_EQ(reading.left_ticks, 65534);
  EXPECT_EQ(reading.right_ticks, 300);
  EXPECT_TRUE(reading.bump.centre && !reading.bump.left && !reading.bump.right);
  EXPECT_EQ(reading.status.battery_v, 16);
  EXPECT_NEAR(ToDegrees(*reading.heading_rad), -90, 1e-9);
}

TEST(Kobuki, FindsTheFrameThatASplicedOneSwallowed) {
  Framer framer(&kobuki::JudgeFeedback);
  const std::string cut = kKobukiFeedback.substr(0, 30);
  EXPECT_THAT(framer.Add(kKobukiFeedback + cut + kKobukiFeedback),
              ElementsAre(kKobukiFeedback, kKobukiFeedback));
  EXPECT_EQ(framer.corrupt(), 1);
}

TEST(Kobuki, RefusesAFrameWithARightSumWhoseBlocksDoNotFit) {
  std::string frame = kKobukiFeedback;
  frame[21] ^= 1;  // The size of the second block.
  frame.back() ^= 1;
  EXPECT_THAT(Framer(&kobuki::JudgeFeedback).Add(frame), IsEmpty());
}

TEST(Kobuki, SlowAndReversingArcsGoTheRightWay) {
  Bench base(&MakeKobukiFirmware);
  Random random(1, "arcs");
  for (int i = 0; i < 2000; ++i) {
    const double scale = i % 2 == 0 ? 0.5 : 0.01;
    const double left = random.Uniform(-scale, scale);
    const double right =
        i % 7 == 0 ? -left + 1e-3 * random.Normal() * scale : random.Uniform(-scale, scale);
    base.Receive(kobuki::EncodeWheels(left, right));
    // The firmware's wider track moves the inner wheel by up to 3.4 % of the outer's speed.
    const double tolerance = 1.1 + 52 * std::max(std::abs(left), std::abs(right));
    ASSERT_NEAR(base.wheels.first, 1000 * left, tolerance) << left << " " << right;
    ASSERT_NEAR(base.wheels.second, 1000 * right, tolerance) << left << " " << right;
  }
}

TEST(Encoders, NeverSendNaN) {
  for (const auto encode : {&kobuki::EncodeWheels, &create2::EncodeWheels, &text::EncodeWheels}) {
    EXPECT_EQ(encode(NAN, NAN), encode(0, 0));
  }
}

TEST(KobukiFirmware, DrivesOnForThreeSecondsAfterAnyCommand) {
  Bench base(&MakeKobukiFirmware);
  base.Receive(Hex("AA 55 06 01 04 C8 00 00 00 CB"));
  base.senses.clock = FromSeconds(2.9);
  base.Receive(Hex("AA 55 04 09 02 0B 00 04"));
  base.senses.clock = FromSeconds(5.8);
  EXPECT_EQ(kobuki::DecodeFeedback(base.Cycle()).firmware, (std::array{1, 2, 0}));
  EXPECT_EQ(base.wheels.first, 200);
  base.senses.clock = FromSeconds(6);
  EXPECT_EQ(base.Cycle().size(), kKobukiFeedback.size());
  EXPECT_EQ(base.wheels.first, 0);

  base.Receive(Hex("AA 55 06 01 04 C8 00 00 00 CA"));
  EXPECT_THAT(base.complaint, HasSubstr("checksum"));
  Bench fresh(&MakeKobukiFirmware);
  fresh.Receive(Hex("AA 55 04 0C 02 00 01 0B"));  // Lights an LED, and clears the other outputs.
  EXPECT_THAT(fresh.complaint, HasSubstr("12 V"));
}

TEST(Create2, EncodesTheKnownCommands) {
  EXPECT_EQ(create2::EncodeWheels(0.141, 0.259), Hex("91 01 03 00 8D"));
  EXPECT_EQ(create2::EncodeWheels(-9, -0.2), Hex("91 FF 38 FE 0C"));
  EXPECT_EQ(create2::EncodeStreamRequest({7, 35, 43, 44, 22}), Hex("94 05 07 23 2B 2C 16"));
}

TEST(Create2, DecodesTheKnownFramesAmongTheTextThatItPrints) {
  const std::vector<std::string> frames =
      Framer(&create2::JudgeStream)
          .Add("bat:   min 0  sec 11  mV 15052\r\n" + Hex("13 05 1D 02 19 0D 00 A3") +
               Hex("13 FF") + Hex("13 0D 07 02 23 02 2B FF FE 2C 01 2C 16 3A 98 49") +
               std::string(20, 'z'));
  ASSERT_EQ(frames.size(), 2);
  EXPECT_THAT(create2::DecodeStream(frames[0]), ElementsAre(Pair(13, 0), Pair(29, 537)));
  EXPECT_THAT(
      create2::DecodeStream(frames[1]),
      ElementsAre(Pair(7, 2), Pair(22, 15000), Pair(35, 2), Pair(43, 65534), Pair(44, 300)));
}

TEST(Create2, GroupsHaveTheirPublishedSizes) {
  Bench base(&MakeCreate2Firmware);
  base.Receive(Hex("80"));
  for (const auto& [group, size] : std::map<int, std::size_t>{{0, 26},
                                                              {1, 10},
                                                              {2, 6},
                                                              {3, 10},
                                                              {4, 14},
                                                              {5, 12},
                                                              {6, 52},
                                                              {100, 80},
                                                              {101, 28},
                                                              {106, 12},
                                                              {107, 9}}) {
    EXPECT_EQ(base.Receive(Bytes({142, group})).size(), size) << "group " << group;
  }
}

TEST(Create2Firmware, ObeysOnlyInSafeOrFullModeAndNeverStopsByItself) {
  Bench base(&MakeCreate2Firmware);
  const std::string reverse = Hex("89 FF 38 01 F4");  // The specification's example.
  base.Receive(reverse + Hex("80") + reverse);
  EXPECT_THAT(base.wheels, Pair(0, 0));
  base.Receive(Hex("83") + reverse.substr(0, 2));
  base.Receive(reverse.substr(2));
  base.senses.clock = std::chrono::hours(1);
  base.Cycle();
  EXPECT_THAT(base.wheels, Pair(-153, -247));
  base.senses.wheel_drop = true;
  base.Cycle();
  EXPECT_THAT(base.wheels, Pair(0, 0));
}

TEST(TextProtocol, ReadsAndWritesTheManualsLines) {
  EXPECT_EQ(text::EncodeWheels(0.15, -0.2), "$VEL,150,-200*74\n");
  Framer framer(&text::JudgeLine);
  std::vector<text::Feedback> all;
  for (const std::string& frame :
       framer.Add("# booted\r\n$ODO,1020,-35,36*45\r\n$ODO,1020,-35,37*45\n"
                  "$GPGLL,4916.45,N,12311.12,W,225444,A*31\n"
                  "$ODO,1040,-70,72,9,,-9000*73\n")) {
    if (const auto feedback = text::DecodeFeedback(text::FieldsOf(frame))) all.push_back(*feedback);
  }
  ASSERT_EQ(all.size(), 2);
  EXPECT_EQ(framer.corrupt(), 1);  // The well-known NMEA sentence has a right sum.
  EXPECT_EQ(all[0].clock_ms, 1020);
  EXPECT_EQ(all[0].reading.left_ticks, -35);
  EXPECT_FALSE(all[0].reading.heading_rad);
  EXPECT_TRUE(all[1].reading.bump.left && all[1].reading.status.cliff &&
              !all[1].reading.status.battery_v);
  EXPECT_NEAR(ToDegrees(*all[1].reading.heading_rad), -90, 1e-9);
}

TEST(Framers, SurviveAnyBytes) {
  Random random(1, "noise");
  const std::string likely = Hex("AA 55 13 01 0F 07 2B 00 03 FF") + "$#*,\nODO19";
  for (const Framer::Judge judge :
       {&kobuki::JudgeFeedback, &create2::JudgeStream, &text::JudgeLine}) {
    std::string noise;
    for (int i = 0; i < 200'000; ++i)
      noise += likely[random.Below(static_cast<int>(likely.size()))];
    Framer framer(judge);
    framer.Add(noise + std::string(300, 'z'));
    const std::string good = judge == &text::JudgeLine        ? "$ODO,1020,-35,36*45\n"
                             : judge == &create2::JudgeStream ? Hex("13 05 1D 02 19 0D 00 A3")
                                                              : kKobukiFeedback;
    EXPECT_THAT(good, testing::StartsWith(framer.Add(good).at(0)));
  }
}

struct Line {
  const char* name;
  std::unique_ptr<Firmware> (*make)(BaseActions);
  Framer::Judge judge;
  std::optional<BaseReading> (*decode)(const std::string&);
  int bits;
  int ticks_per_cycle;  // At 0.5 m/s.
};

const Line kLines[] = {{"kobuki", &MakeKobukiFirmware, &kobuki::JudgeFeedback,
                        [](const std::string& frame) -> std::optional<BaseReading> {
                          kobuki::Feedback feedback = kobuki::DecodeFeedback(frame);
                          feedback.reading.clock = std::chrono::milliseconds(feedback.clock_ms);
                          return feedback.reading;
                        },
                        16, 117},
                       {"create2", &MakeCreate2Firmware, &create2::JudgeStream,
                        [](const std::string& frame) -> std::optional<BaseReading> {
                          std::map<int, int> packets = create2::DecodeStream(frame);
                          return BaseReading{packets[43], packets[44]};
                        },
                        16, 22},
                       {"text", &MakeTextFirmware, &text::JudgeLine,
                        [](const std::string& frame) -> std::optional<BaseReading> {
                          const auto feedback = text::DecodeFeedback(text::FieldsOf(frame));
                          return feedback ? std::optional(feedback->reading) : std::nullopt;
                        },
                        32, 117}};

// One byte in a thousand is changed, and one in two thousand is lost.
std::string Damaged(const std::string& sent, Random& random) {
  std::string bytes;
  for (const char byte : sent) {
    const double luck = random.Uniform();
    if (luck < 0.0005) continue;
    bytes += luck < 0.0015 ? static_cast<char>(byte ^ (1 + random.Below(255))) : byte;
  }
  return bytes;
}

// Twenty minutes of spinning, one wheel forward and one back: over 20 wraps of a Create's counters,
// and over 100 of a Kobuki's and 18 of its clock.
TEST(NoisyLine, OdometryNeverJumpsAcrossManyWraps) {
  for (const Line& line : kLines) {
    Bench base(line.make);
    if (line.judge == &create2::JudgeStream) base.Receive(Hex("80 83 91 FE 0C 01 F4 94 02 2B 2C"));
    Framer framer(line.judge);
    Counters counters(1.4 * 50 * line.ticks_per_cycle);
    counters.Restart(line.bits);
    Unwrapper clock(16);
    Random random(1, line.name);
    double largest_step = 0;
    constexpr int kCycles = 60'000;
    for (int cycle = 0; cycle <= kCycles; ++cycle) {
      base.senses = {std::chrono::milliseconds(20 * cycle),
                     (1LL << 31) - 5000 + std::int64_t{line.ticks_per_cycle} * cycle,
                     -(1LL << 31) + 5000 - std::int64_t{line.ticks_per_cycle} * cycle};
      const bool is_spared = cycle == 0 || cycle > kCycles - 10;
      const std::string bytes = is_spared ? base.Cycle() : Damaged(base.Cycle(), random);
      for (const std::string& frame : framer.Add(bytes)) {
        std::optional<BaseReading> reading = line.decode(frame);
        if (!reading) continue;
        if (reading->clock)
          reading->clock =
              std::chrono::milliseconds(clock.Unwrap(reading->clock->count() / 1'000'000));
        const double before = counters.ticks().left;
        counters.Add(*reading, base.senses.clock);
        largest_step = std::max(largest_step, std::abs(counters.ticks().left - before));
      }
    }
    EXPECT_GT(framer.corrupt(), 500) << line.name;
    EXPECT_LE(largest_step, 8 * line.ticks_per_cycle) << line.name;  // That many in a row are lost.
    EXPECT_EQ(counters.ticks().left, line.ticks_per_cycle * kCycles) << line.name;
    EXPECT_EQ(counters.ticks().right, -line.ticks_per_cycle * kCycles) << line.name;
  }
}

}  // namespace
}  // namespace skopos::hw
