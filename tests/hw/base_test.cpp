// The drivers of bases, through a pseudo-terminal.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <termios.h>

#include "base/models.hpp"
#include "emulator/pseudo_terminal.hpp"
#include "hw/served.hpp"
#include "protocols/create2.hpp"
#include "protocols/kobuki.hpp"
#include "skopos/hw/detail/doctor.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;
using test::FakeBase;
using test::Served;
using testing::AllOf;
using testing::HasSubstr;

class EachBase : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Models, EachBase, testing::Values("kobuki", "create2", "text"),
                         [](const auto& model) { return model.param; });

void ComeToRest(Served& served, Rig& rig) {
  rig.Send({Drive{}});
  ASSERT_TRUE(served.RunUntil([&] { return served.left_m_per_s == 0; }));
  const std::size_t seen = served.samples.size();
  ASSERT_TRUE(served.RunUntil([&] { return served.samples.size() > seen + 60; }));
}

TEST_P(EachBase, CountsWhatWasDrivenThroughWrapsAndDamagedBytes) {
  FakeBase base(GetParam());
  Served served(
      base, {.base_model = GetParam(), .corrupt_share = 0.002, .lost_share = 0.001, .wraps = true});
  Rig& rig = served.Open();
  const Time start = HostNow();
  rig.Send({Drive{0.25, 0.5}});
  ASSERT_TRUE(served.RunUntil([&] { return base.heading_rad > 1.2; }));
  ComeToRest(served, rig);

  const auto ticks = served.All<WheelTicks>();
  EXPECT_GT(base.left_ticks, 500);
  EXPECT_NEAR(ticks.back().second.left, base.left_ticks, 1);
  EXPECT_NEAR(ticks.back().second.right, base.right_ticks, 1);
  EXPECT_TRUE(std::ranges::is_sorted(ticks, {}, [](const auto& at) { return at.second.left; }));
  EXPECT_TRUE(std::ranges::is_sorted(served.samples, {}, &Sample::time));
  EXPECT_GT(ticks.back().first, start);
  EXPECT_LT(ticks.back().first, HostNow());
  EXPECT_GT(served.health().corrupt, 0);
  EXPECT_GT(served.All<BaseStatus>().back().second.battery_v, 10);

  const auto rates = served.All<GyroRate>();
  EXPECT_EQ(rates.empty(), GetParam() == "create2");
  double turn_rad = rates.empty() ? base.heading_rad.load() : 0;
  for (std::size_t i = 1; i < rates.size(); ++i) {
    turn_rad += rates[i].second.rad_per_s.z() * ToSeconds(rates[i].first - rates[i - 1].first);
  }
  EXPECT_NEAR(turn_rad, base.heading_rad, 0.001);
}

TEST_P(EachBase, GoesOnAfterAnUnpluggingAndReportsTheGap) {
  FakeBase base(GetParam());
  Served served(base, {.base_model = GetParam(), .faults = {EmulatedFault::Parse("unplug:3:0.8")}});
  served.Open().Send({Drive{0.3, 0}});
  ASSERT_TRUE(served.RunUntil([&] {
    return served.HasWarned("has gone") ||
           served.health().state.find("has gone") != std::string::npos;
  }));
  ASSERT_TRUE(served.RunUntil([&] { return served.health().is_connected; }));
  const double left_ticks = served.All<WheelTicks>().back().second.left;
  ASSERT_TRUE(served.RunUntil(
      [&] { return served.All<WheelTicks>().back().second.left > left_ticks + 100; }));
  EXPECT_GE(served.health().gaps, 1);
  EXPECT_THAT(served.warnings, HasSubstr("after a gap of"));
  // What it drove while it was away is not made up for in one leap.
  EXPECT_LT(served.All<WheelTicks>().back().second.left, base.left_ticks - 100);
}

TEST_P(EachBase, ASilentPortIsNoBase) {
  const test::TempFolder folder;
  PseudoTerminal line(folder / "port");
  EXPECT_THAT([&] { FindBaseModel(GetParam())->open(SerialPort(folder / "port", 115200), {}); },
              testing::ThrowsMessage<std::runtime_error>(
                  AllOf(HasSubstr("opened, but no"),
                        HasSubstr(GetParam() == "create2" ? "press Clean" : "switch it on"))));
  EXPECT_EQ(line.Read(0s).empty(), GetParam() != "create2");
}

TEST_P(EachBase, TheDoctorFindsItWithoutMovingIt) {
  FakeBase base(GetParam());
  base.cliff = true;
  Served served(base, {.base_model = GetParam()});
  std::string report;
  for (const Finding& finding : ExamineBase(served.wanted, /*any_model=*/true).findings) {
    report += finding.fact + (finding.grade == Finding::Grade::kProblem ? "!\n" : "\n");
  }
  EXPECT_THAT(report, AllOf(testing::StartsWith(GetParam() + " on "), HasSubstr("cliff!")));
  EXPECT_EQ(base.left_ticks, 0);
}

TEST(Base, StopsWhileThePipelineStallsAndThenGoesOn) {
  FakeBase base("kobuki");
  Served served(base);
  served.Open().Send({Drive{5, 0}});
  ASSERT_TRUE(served.RunUntil([&] { return served.left_m_per_s == 0.3; }));
  for (const Time end = HostNow() + test::kPatience; served.left_m_per_s != 0 && HostNow() < end;) {
    std::this_thread::sleep_for(10ms);
  }
  EXPECT_EQ(served.left_m_per_s, 0);
  EXPECT_TRUE(served.RunUntil([&] { return served.left_m_per_s > 0; }));
  EXPECT_THAT(served.warnings, AllOf(HasSubstr("stall_timeout"), HasSubstr("hardware.limits")));
}

TEST(Base, ThatStaysAwayEndsTheRun) {
  FakeBase base("text");
  Served served(base, {.base_model = "text", .faults = {EmulatedFault::Parse("unplug:2:1000")}});
  served.wanted.options.reconnect_timeout_s = 0.3;
  served.Open();
  EXPECT_THAT([&] { served.RunUntil([] { return false; }); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("was not back within 0.3 s")));
}

TEST(Base, HasOneDriverAtATime) {
  FakeBase base("kobuki");
  Served served(base);
  served.Open();
  EXPECT_THAT(served.Refusal(), HasSubstr("another program is driving"));
}

TEST(Base, OfAnotherModelIsNamedAsThat) {
  FakeBase base("kobuki");
  Served served(base);
  served.wanted.base->model = "text";
  EXPECT_THAT(served.Refusal(), HasSubstr("check the base's model"));
}

TEST(SerialPort, MakesATerminalRawAndRefusesAFile) {
  const test::TempFolder folder;
  PseudoTerminal line(folder / "port");
  const detail::Descriptor earlier(open((folder / "port").c_str(), O_RDWR | O_NOCTTY), "open");
  termios cooked{.c_iflag = IXON | ICRNL,
                 .c_oflag = OPOST | ONLCR,
                 .c_cflag = CS8 | B9600,
                 .c_lflag = ECHO | ICANON};
  cooked.c_cc[VSTOP] = 0x13;
  tcsetattr(earlier.get(), TCSANOW, &cooked);

  SerialPort port(folder / "port", 115200);
  line.Write("\x13\r\n");
  EXPECT_EQ(port.Read(test::kPatience), "\x13\r\n");
  port.Write("\n");
  EXPECT_EQ(line.Read(test::kPatience), "\n");
  EXPECT_THAT(test::Refusal([&] { SerialPort(folder.Write("notes", "mine"), 115200); }),
              HasSubstr("no terminal"));
  EXPECT_EQ(test::ReadFile(folder / "notes"), "mine");
}

TEST(Create2Driver, ReentersSafeModeOnlyWhenToldToStop) {
  FakeBase base("create2");
  Served served(base, {.base_model = "create2"});
  Rig& rig = served.Open();
  base.wheel_drop = true;
  ASSERT_TRUE(served.RunUntil([&] { return served.HasWarned("a wheel has dropped"); }));
  base.wheel_drop = false;
  ASSERT_TRUE(served.RunUntil([&] { return served.HasWarned("left Safe mode"); }));
  rig.Send({Drive{0.2, 0}});
  served.RunFor(1);
  EXPECT_EQ(base.left_ticks, 0);

  rig.Send({Drive{}});
  ASSERT_TRUE(served.RunUntil([&] { return served.health().state.empty(); }));
  rig.Send({Drive{0.2, 0}});
  EXPECT_TRUE(served.RunUntil([&] { return base.left_ticks > 10; }));
}

// A device that is written out in the test: in each turn it hears what has come, and answers.
class Scripted {
 public:
  explicit Scripted(std::function<std::string(const std::string& heard)> answer)
      : thread_([this, answer = std::move(answer)](const std::stop_token& stop) {
          while (!stop.stop_requested()) line_.Write(answer(line_.Read(15ms)));
        }) {}

  SerialPort Port() const { return {folder_ / "port", 115200}; }

 private:
  test::TempFolder folder_;
  PseudoTerminal line_{folder_ / "port"};
  std::jthread thread_;
};

BaseReading NextReading(BaseDriver& driver,
                        const std::function<bool(const BaseReading&)>& is_wanted) {
  for (const Time end = HostNow() + test::kPatience; HostNow() < end;) {
    for (const BaseReading& reading : driver.Read(10ms)) {
      if (is_wanted(reading)) return reading;
    }
  }
  ADD_FAILURE() << "it never came";
  return {};
}

TEST(Create2Driver, CopesWithModesCountedFromOneAMuteStreamAndCoasting) {
  std::atomic<bool> is_streaming = false;
  std::atomic<int> mode = 1;
  std::atomic<int> asked = 0;
  std::atomic<int> count = 1000;
  const Scripted create([&](const std::string& heard) {
    if (heard.find('\x80') != std::string::npos) mode = 2;
    if (heard.find('\x83') != std::string::npos) mode = 3;
    if (heard.find('\x94') != std::string::npos) is_streaming = true;
    const int now = count;
    const std::string frame =
        Bytes({19, 11, 35, mode, 42, asked >> 8, asked, 43, now >> 8, now, 44, 0, 0});
    return is_streaming ? frame + Bytes({-create2::Sum(frame)}) : "";
  });
  const std::unique_ptr<BaseDriver> driver = OpenCreate2(create.Port(), {});
  EXPECT_EQ(NextReading(*driver, [](const auto&) { return true; }).halted, "");

  asked = -100;
  count = 990;
  NextReading(*driver, [](const BaseReading& reading) { return reading.left_ticks == 990; });
  is_streaming = false;
  std::this_thread::sleep_for(100ms);
  asked = 0;
  count = 994;  // It rolls back by four more, which its encoder counts upward.
  mode = 2;
  const BaseReading reading =
      NextReading(*driver, [](const BaseReading& next) { return !next.halted.empty(); });
  EXPECT_EQ(reading.left_ticks, 986);
}

TEST(KobukiDriver, RepeatsItsRequestAndRefusesUnknownFirmware) {
  int requests = 0;
  const Scripted base([&](const std::string& heard) {
    requests += heard.find(kobuki::EncodeVersionRequest()) != std::string::npos ? 1 : 0;
    const std::string answer = requests >= 8 ? kobuki::MakeBlock(0x0B, Bytes({0, 0, 2, 0})) : "";
    return kobuki::MakeFrame(kobuki::MakeBlock(1, std::string(15, '\0')) + answer);
  });
  const auto listen = [&] {
    NextReading(*OpenKobuki(base.Port(), {.warn = [](const std::string&) {}}),
                [](const auto&) { return false; });
  };
  EXPECT_THAT(listen, testing::ThrowsMessage<std::runtime_error>(HasSubstr("firmware 2.0.0")));
}

}  // namespace
}  // namespace skopos::hw
