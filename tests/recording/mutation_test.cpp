#include <bzlib.h>
#include <lz4frame.h>

#include <cstdlib>

#include "bags/compression.hpp"
#include "recording/bag_builder.hpp"
#include "recording/parsers.hpp"
#include "recording/scripted_rig.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::recording {
namespace {

using namespace ros;

std::string Mutate(std::string bytes, Random random) {
  for (int left = 1 + random.Below(3); left > 0 && !bytes.empty(); --left) {
    const std::size_t at = random.Below(static_cast<int>(bytes.size()));
    const std::size_t count = std::min<std::size_t>(1 + random.Below(8), bytes.size() - at);
    const int way = random.Below(10);
    if (way < 4) bytes[at] = static_cast<char>(bytes[at] ^ (1 << random.Below(8)));
    if (way == 4 || way == 5) std::fill_n(&bytes[at], count, '\xFF');
    if (way == 6 || way == 7) std::fill_n(&bytes[at], count, '\0');
    if (way == 8) bytes.erase(at, count);
    if (way == 9) bytes.resize(at);
  }
  return bytes;
}

// The seed must parse, and no mutant may crash or throw anything but InputError. Where
// SKOPOS_FUZZ_SEEDS names a folder, the seed goes there for libFuzzer.
void ExpectToSurvive(std::string_view target, const std::string& seed, int mutants,
                     const std::function<void(std::string_view)>& parse) {
  if (const char* folder = std::getenv("SKOPOS_FUZZ_SEEDS")) {
    detail::WriteFile(std::filesystem::path(folder) / target / std::to_string(Crc32(seed)), seed);
  }
  const test::Warnings warnings;
  ASSERT_EQ(test::Refusal([&] { parse(seed); }), "(accepted)");
  int refused = 0;
  for (int i = 0; i < mutants; ++i) {
    const std::string mutant = Mutate(seed, Random(i, target));
    refused += test::Refusal([&] { parse(mutant); }) != "(accepted)" ? 1 : 0;
  }
  EXPECT_GT(refused, 0);
}

class Mutants : public testing::Test {
 protected:
  Mutants() {
    for (int i = 1; i <= 3; ++i) {
      const Header header{std::chrono::seconds(i), "camera"};
      const std::string pixels(48, 'x');
      bag.Add("/rgb/image", header.stamp, ImageMessage{header, 4, 4, "rgb8", 0, 12, pixels});
      bag.Add("/rgb/camera_info", header.stamp,
              CameraInfo{header, 4, 4, "plumb_bob", {}, {5, 0, 2, 0, 5, 2, 0, 0, 1}});
      bag.Add("/depth/image", header.stamp, ImageMessage{header, 4, 4, "16UC1", 0, 12, pixels});
      bag.Add("/scan", header.stamp, LaserScan{.header = header, .ranges = {1, 2}});
      bag.Add("/truth", header.stamp, PoseStamped{header});
      bag.Add("/tf", header.stamp, TfMessage{{{{header.stamp, "base_link"}, "camera"}}});
    }
  }

  void ExpectBagToSurvive(std::string_view target, const std::string& seed,
                          int mutants = 500) const {
    ExpectToSurvive(target, seed, mutants,
                    [&](std::string_view bytes) { test::ParseBag(bytes, folder / "mutant.bag"); });
  }

  test::TempFolder folder;
  test::BagBuilder bag;
};

TEST_F(Mutants, OfMcap) {
  ExpectBagToSurvive("mcap", bag.Mcap());
  ExpectBagToSurvive("mcap", bag.Mcap(5));
}

TEST_F(Mutants, OfOurOwnRecording) {
  test::RecordAll(test::EveryKindOfSample(1), {.file = folder / "own.mcap"});
  ExpectBagToSurvive("mcap", test::ReadFile(folder / "own.mcap"));

  // With no CRC to stop them, changes reach the messages.
  const Bag own(folder / "own.mcap");
  bag.entries.clear();
  const std::unique_ptr<Cursor> cursor = own.Read();
  while (const auto message = cursor->Next(TopicSet(own.topics().size(), true))) {
    const Topic& topic = own.topics()[message->topic];
    bag.entries.push_back({topic.name, topic.type, message->log_time, message->data});
  }
  ExpectBagToSurvive("mcap", bag.Mcap(100), 1000);
}

TEST_F(Mutants, OfSqlite) {
  bag.WriteSqlite(folder / "seed.db3");
  ExpectBagToSurvive("sqlite", test::ReadFile(folder / "seed.db3"));
}

TEST_F(Mutants, OfRos1) {
  std::string scan;
  Put(scan, 0, 1, 0, 0, std::array<float, 7>{}, 1, 2.0F, 0);
  bag.entries.assign(3, {"/scan", "sensor_msgs/LaserScan", std::chrono::seconds(1), scan});
  ExpectBagToSurvive("ros1", bag.UnfinishedRos1());
  ExpectBagToSurvive("ros1", bag.ClosedRos1());
}

TEST_F(Mutants, OfPackedChunks) {
  std::string plain = bag.Mcap();
  std::string lz4(2 * plain.size(), '\0');
  lz4.resize(LZ4F_compressFrame(lz4.data(), lz4.size(), plain.data(), plain.size(), nullptr));
  std::string bz2(2 * plain.size(), '\0');
  auto size = static_cast<unsigned>(bz2.size());
  BZ2_bzBuffToBuffCompress(bz2.data(), &size, plain.data(), size / 2, 1, 0, 0);
  for (const auto& [name, packed] :
       {std::pair("zstd", test::Zstd(plain)), {"lz4", lz4}, {"bz2", bz2.substr(0, size)}}) {
    EXPECT_EQ(Unpack({name, packed, plain.size()}), plain);
    ExpectToSurvive(name, packed, 300,
                    [&, codec = name](std::string_view bytes) { Unpack({codec, bytes}); });
  }
}

TEST_F(Mutants, OfMessages) {
  const std::string pixels(64, 'x');
  const std::string png = detail::EncodePng(Image<std::uint16_t>(4, 4, 1000));
  std::string rvl(12, '\0');
  Put(rvl, 4, 1, 0x12A23100);
  const std::vector<std::pair<char, std::string>> seeds = {
      {0, Encode(ImageMessage{{}, 4, 4, "bayer_rggb16", 0, 16, pixels})},
      {0, Encode(ImageMessage{{}, 4, 4, "yuv422", 0, 16, pixels})},
      {1, Encode(ImageMessage{{}, 4, 4, "32FC1", 1, 16, pixels})},
      {2, Encode(CompressedImage{{}, "jpeg", detail::EncodeJpeg(ColourImage(8, 8), 50)})},
      {3, Encode(CompressedImage{{}, "32FC1; compressedDepth", pixels.substr(0, 12) + png})},
      {3, Encode(CompressedImage{{}, "16UC1; compressedDepth rvl", rvl})},
      {4, Encode(CameraInfo{.d = {1, 2}})},
      {5, Encode(JointState{{}, {"a", "b"}, {1, 2}})},
      {6, Encode(LaserScan{.ranges = {1, 2}})},
      {7, Encode(TfMessage{{{}, {}}})},
      {8, Encode(OdometryMessage{})}};
  for (const auto& [kind, message] : seeds) {
    ExpectToSurvive("message", std::string{kind, 0} + message, 500, &test::ParseMessage);
  }
}

}  // namespace
}  // namespace skopos::recording
