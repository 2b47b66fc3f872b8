#include <fcntl.h>
#include <malloc.h>
#include <sys/stat.h>

#include <future>
#include <set>

#include "bags/compression.hpp"
#include "own/run_messages.hpp"
#include "recording/bag_builder.hpp"
#include "recording/scripted_rig.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::recording {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;
using test::EveryKindOfSample;
using test::PlayAll;
using test::Refusal;
using test::ScriptedRig;
using test::Spell;
using testing::AllOf;
using testing::HasSubstr;

std::vector<Sample> TwoLegs() {
  std::vector<Sample> samples;
  for (const LegStart& leg :
       {LegStart{"first", WheelGeometry{0.2, 0.08, 0.08, 100}, 1.7}, LegStart{"second"}}) {
    samples.push_back({-milliseconds(150), "röbot", leg});
    std::ranges::copy(EveryKindOfSample(3, -milliseconds(150)), std::back_inserter(samples));
  }
  return samples;
}

class Recording : public testing::Test {
 protected:
  // Plays it as a run does, asking the truth at each sample.
  static void ExpectToGiveBack(const std::filesystem::path& path,
                               const std::vector<Sample>& given) {
    const std::unique_ptr<Rig> rig = Open(path);
    EXPECT_EQ(Spell(rig->devices()), Spell(ScriptedRig({}).devices()));
    EXPECT_EQ(rig->givens().map.value().landmarks.at(0).position_m, Eigen::Vector2d(1.0 / 3, 2));
    for (const Sample& expected : given) {
      ASSERT_EQ(Spell(rig->Next().value()), Spell(expected));
      const std::vector<Value> truth = rig->truth()->At(expected.time);
      ASSERT_EQ(truth.size(), 2);
      EXPECT_EQ(truth[0].As<RobotPose>()->world_from_robot.matrix(),
                ScriptedRig::TruePose(expected.time).matrix());
      EXPECT_EQ(truth[1].subject(), "peg");
    }
    EXPECT_FALSE(rig->Next());
    EXPECT_EQ(rig->progress(), 1);
    const std::vector<Value> events = rig->truth()->Events().value();
    ASSERT_EQ(events.size(), 2);
    EXPECT_EQ(events[0].subject(), "a+b");
    EXPECT_EQ(events[1].As<Event>()->kind, "lost");
    EXPECT_EQ(rig->truth()->Constants().at(0).As<WheelCalibration>()->gyro->scale, 1.01);
  }

  test::TempFolder folder;
  std::filesystem::path file = folder / "new/run.mcap";
  test::Warnings warnings;
};

TEST_F(Recording, GivesBackEveryKindOfSampleBitForBit) {
  std::set<std::size_t> kinds;
  for (const Sample& sample : TwoLegs()) kinds.insert(sample.data.index());
  ASSERT_EQ(kinds.size(), std::variant_size_v<decltype(Sample::data)>);

  for (const auto& samples :
       {EveryKindOfSample(25), EveryKindOfSample(2, seconds(3'000'000'000)), TwoLegs()}) {
    test::RecordAll(samples,
                    {.file = file, .overwrite = true, .scenario = {{"any", 7, "seed: 7"}}});
    ExpectToGiveBack(file, samples);
  }
  EXPECT_EQ(warnings.text, "");
}

// It was made by recording TwoLegs(). It must go on opening as it is: never write it anew.
TEST_F(Recording, OpensTheSampleOfVersion1) {
  const std::filesystem::path sample = test::SourcePath("tests/recording/samples/version-1.mcap");
  ExpectToGiveBack(sample, TwoLegs());
  EXPECT_EQ(RecordedScenario(sample).value().seed, 7);
}

TEST_F(Recording, RefusesALaterVersion) {
  test::BagBuilder bag;
  bag.Add("/skopos/setup", {}, ros::Setup{.version = 2});
  EXPECT_THAT(Refusal([&] { Open(folder.Write("later.mcap", bag.Mcap())); }),
              HasSubstr("has version 2, and this program reads version 1"));
}

TEST_F(Recording, DoesNotMixTheRunsOfAFolder) {
  for (const char* name : {"a.mcap", "b.mcap"}) test::RecordAll(TwoLegs(), {.file = folder / name});
  EXPECT_THAT(Refusal([&] { Open(folder.path()); }), HasSubstr("holds 2 recorded runs"));
}

TEST_F(Recording, EndsItsDataWithTheirCrc) {
  test::RecordAll(EveryKindOfSample(2), {.file = file});
  const std::string bytes = test::ReadFile(file);
  const auto summary = ByteReader(bytes.substr(bytes.size() - 28)).Get<std::uint64_t>();
  EXPECT_EQ(Crc32("123456789"), 0xCBF43926);
  EXPECT_EQ(ByteReader(bytes.substr(summary - 4)).Get<std::uint32_t>(),
            Crc32(bytes.substr(0, summary - 13)));
}

TEST_F(Recording, InterpolatesTheTruthBetweenSamples) {
  const std::vector<Sample> samples = {{seconds(1), "röbot", Bump{}},
                                       {milliseconds(1020), "röbot", Bump{}}};
  test::RecordAll(samples, {.file = file});
  const std::unique_ptr<Rig> rig = Open(file);
  PlayAll(*rig);
  EXPECT_THAT(rig->truth()->At(milliseconds(1005)).at(0).As<RobotPose>()->world_from_robot,
              test::PoseNear(ScriptedRig::TruePose(milliseconds(1005)), 1e-9, 1e-7));
  EXPECT_TRUE(rig->truth()->At(seconds(2)).empty());
}

TEST_F(Recording, AppliesTheRecordedWheelCalibrationUnlessThereIsAnother) {
  test::RecordAll({{{}, "röbot", GyroRate{{0, 0, 2.5}}}},
                  {.file = file, .wheels = WheelCalibration{.gyro = GyroCalibration{2, 0.5}}});
  EXPECT_EQ(std::get<GyroRate>(Open(file)->Next()->data).rad_per_s.z(), 1);
  EXPECT_EQ(
      std::get<GyroRate>(Open(file, {.has_wheel_calibration = true})->Next()->data).rad_per_s.z(),
      2.5);
}

TEST_F(Recording, KeepsNothingPastTheRunsDuration) {
  test::RecordAll(EveryKindOfSample(5), {.file = file, .duration = milliseconds(150)});
  EXPECT_EQ(Spell(PlayAll(*Open(file))), Spell(EveryKindOfSample(2)));
}

TEST_F(Recording, NeverOverwritesUnaskedNorMakesAFileBeforeTheRun) {
  const std::filesystem::path taken = folder.Write("taken.mcap", "precious");
  EXPECT_THAT(Refusal([&] { test::RecordAll({}, {.file = taken}); }), HasSubstr("--overwrite"));
  EXPECT_THAT(Refusal([&] { test::RecordAll({}, {.file = taken / "a.mcap"}); }),
              HasSubstr("not a folder"));
  for (const auto& path : {taken, file}) {
    const Recorder unused(std::make_unique<ScriptedRig>(TwoLegs()),
                          {.file = path, .overwrite = true});
  }
  EXPECT_EQ(test::ReadFile(taken), "precious");
  EXPECT_FALSE(exists(file));
}

// A pipe that nobody reads is a disk that has stalled.
TEST_F(Recording, OnlyALiveRigLosesSamplesAndSaysSo) {
  Random random(1, "noise");
  ColourImage noise(640, 480);
  for (Rgb& pixel : noise.pixels()) pixel.r = static_cast<std::uint8_t>(random.Bits());
  std::vector<Sample> samples;
  for (int i = 0; i < 20; ++i) {
    samples.push_back(
        {seconds(i), "kinect-1", ColourSample{std::make_shared<const ColourImage>(noise)}});
    samples.push_back({seconds(i), "röbot", Bump{}});
  }
  test::RecordAll(samples, {.file = file, .queue_bytes = 1});
  EXPECT_EQ(PlayAll(*Open(file)).size(), 40);
  EXPECT_EQ(warnings.text, "");

  const std::filesystem::path pipe = folder / "pipe.mcap";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const detail::Descriptor reader(open(pipe.c_str(), O_RDONLY | O_NONBLOCK), "pipe");
  std::future<std::string> written;
  {
    Recorder recorder(std::make_unique<ScriptedRig>(samples, true),
                      {.file = pipe, .overwrite = true, .queue_bytes = 2 << 20});
    EXPECT_EQ(PlayAll(recorder).size(), 40);
    EXPECT_THAT(recorder.notes().at("recorded_to"), HasSubstr("lacks"));
    written = std::async(std::launch::async, [&] {
      fcntl(reader.get(), F_SETFL, 0);
      std::string bytes;
      std::array<char, 65536> buffer{};
      for (ssize_t got = 0; (got = read(reader.get(), buffer.data(), buffer.size())) > 0;) {
        bytes.append(buffer.data(), got);
      }
      return bytes;
    });
  }
  EXPECT_THAT(warnings.text, HasSubstr("falls behind"));
  const std::vector<Sample> kept = PlayAll(*Open(folder.Write("kept.mcap", written.get())));
  EXPECT_LT(kept.size(), 30);
  EXPECT_EQ(std::ranges::count(kept, "röbot", &Sample::device), 20);
  EXPECT_THAT(warnings.text,
              HasSubstr(fmt::format("kept.mcap lacks {} samples", 40 - kept.size())));
}

TEST_F(Recording, PlaysUpToWhereverItIsCut) {
  const std::vector<Sample> samples = EveryKindOfSample(40);
  test::RecordAll(samples, {.file = file});
  const std::string bytes = test::ReadFile(file);
  const std::vector<std::string> all = Spell(samples);
  std::size_t most = 0;
  for (std::size_t size = bytes.size() / 2; size < bytes.size(); size += bytes.size() / 37) {
    for (const std::size_t zeros : {0, 5000}) {
      warnings.text.clear();
      const auto played = Spell(
          PlayAll(*Open(folder.Write("cut.mcap", bytes.substr(0, size).append(zeros, '\0')))));
      EXPECT_THAT(warnings.text, HasSubstr("cut.mcap is cut short"));
      EXPECT_TRUE(std::equal(played.begin(), played.end(), all.begin())) << size;
      if (zeros > 0) continue;
      EXPECT_GE(played.size(), most);
      most = played.size();
    }
  }
  EXPECT_EQ(most, samples.size());
}

TEST_F(Recording, NamesTheChunkWhoseCrcIsBad) {
  test::RecordAll(EveryKindOfSample(40), {.file = file});
  std::string bytes = test::ReadFile(file);
  const std::size_t chunk = bytes.find(std::string("\4\0\0\0zstd", 8), bytes.size() / 3) - 37;
  bytes[chunk + 33] ^= 1;
  EXPECT_THAT(
      Refusal([&] { PlayAll(*Open(folder.Write("bad.mcap", bytes))); }),
      AllOf(HasSubstr(fmt::format("bad.mcap: the chunk at byte {}", chunk)), HasSubstr("CRC")));

  // The index lets a later start pass the damage unread.
  EXPECT_FALSE(PlayAll(*Open(folder / "bad.mcap", {.start_s = 3.5})).empty());
}

TEST_F(Recording, DoesWithoutAnIndexWhoseCrcIsBad) {
  test::RecordAll(EveryKindOfSample(15), {.file = file});
  std::string bytes = test::ReadFile(file);
  bytes[bytes.size() - 300] ^= 1;
  ExpectToGiveBack(folder.Write("bad.mcap", bytes), EveryKindOfSample(15));
  EXPECT_THAT(warnings.text, HasSubstr("the index has a bad CRC"));
}

TEST_F(Recording, StartsAndStopsAtGivenTimes) {
  const std::vector<Sample> samples = EveryKindOfSample(40);
  test::RecordAll(samples, {.file = file});
  const auto [rig, contents] = OpenWithContents(file, {.start_s = 2.3, .stop_s = 2.55});
  EXPECT_NEAR(ToSeconds(contents.duration), 3.9, 1e-3);
  EXPECT_TRUE(rig->givens().map->starts.empty());
  const std::vector<Sample> played = PlayAll(*rig);
  EXPECT_EQ(Spell(played), Spell({samples.begin() + 23 * 13, samples.begin() + 26 * 13}));
  EXPECT_EQ(rig->truth()->At(played[0].time).size(), 2);
  EXPECT_TRUE(rig->truth()->Events()->empty());
  EXPECT_THAT(Refusal([&] { Open(file, {.start_s = 5}); }), HasSubstr("lasts 3.900 s"));
}

TEST_F(Recording, AnnouncesTheLegThatAStartFallsIn) {
  test::RecordAll(TwoLegs(), {.file = file});
  const std::vector<Sample> played = PlayAll(*Open(file, {.start_s = 0.35}));
  ASSERT_EQ(played.size(), 14);
  EXPECT_EQ(std::get<LegStart>(played[0].data).name, "second");
  EXPECT_EQ(played[0].time, milliseconds(50));
}

TEST_F(Recording, TakesNoMoreMemoryToPlayForBeingTenTimesAsLong) {
  const auto peak_bytes = [&](int rounds) {
    test::RecordAll(EveryKindOfSample(rounds), {.file = file, .overwrite = true});
    const auto in_use = [] {
      return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd);
    };
    const double before = in_use();
    double peak = 0;
    const std::unique_ptr<Rig> rig = Open(file);
    for (int i = 0; rig->Next(); ++i) peak = i % 50 == 0 ? std::max(peak, in_use() - before) : peak;
    return peak;
  };
  const double brief = peak_bytes(60);
  EXPECT_LT(peak_bytes(600), 1.1 * brief + 20'000) << "against " << brief;
}

}  // namespace
}  // namespace skopos::recording
