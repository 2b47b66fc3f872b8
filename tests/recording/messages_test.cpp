#include <cmath>

#include "ros/images.hpp"
#include "ros/sensor_messages.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "support/matchers.hpp"

namespace skopos::recording::ros {
namespace {

using namespace std::string_literals;
using test::Refusal;
using testing::ElementsAre;
using testing::FloatEq;
using testing::HasSubstr;

const Topic kRaw{"/image", "sensor_msgs/Image", "cdr"};
const Topic kCompressed{"/image/compressed", "sensor_msgs/CompressedImage", "cdr"};

std::string Raw(const std::string& encoding, std::uint32_t width, std::uint32_t height,
                const std::string& data, std::uint8_t is_bigendian = 0) {
  const auto step = static_cast<std::uint32_t>(data.size() / height);
  return Encode(ImageMessage{{}, height, width, encoding, is_bigendian, step, data});
}

std::vector<float> Depths(const Topic& topic, const std::string& bytes) {
  const DepthImage image = DecodeDepth(topic, bytes, 1000);
  return {image.pixels().begin(), image.pixels().end()};
}

TEST(Wire, WritesCdrAsTheSpecificationHasIt) {
  const std::string pixels = "\xE8\x03\0\0"s;
  EXPECT_EQ(Encode(ImageMessage{{Time(1'000'000'002), "cam"}, 1, 2, "16UC1", 0, 4, pixels}),
            "\0\1\0\0\1\0\0\0\2\0\0\0\4\0\0\0cam\0\1\0\0\0\2\0\0\0\6\0\0\0"s
            "16UC1\0\0\0\4\0\0\0\4\0\0\0\xE8\x03\0\0"s);
  EXPECT_EQ(Encode(Twist{}).size(), 52);
  EXPECT_EQ(Encode(Imu{{{}, "imu"}}).size(), 316);
  EXPECT_EQ(Encode(OdometryMessage{{{}, "odom"}, "base_link"}).size(), 724);
}

TEST(Wire, ReadsBigEndianCdrAndRos1) {
  for (const Header& header : {Decode<Header>("\0\0\0\0\0\0\0\1\0\0\0\2\0\0\0\2a\0"s, "cdr"),
                               Decode<Header>("\x09\0\0\0\1\0\0\0\2\0\0\0\1\0\0\0a"s, "ros1")}) {
    EXPECT_EQ(header.stamp, Time(1'000'000'002));
    EXPECT_EQ(header.frame_id, "a");
  }
}

TEST(Wire, RefusesWhatItCannotRead) {
  EXPECT_THAT(Refusal([] { Decode<Header>("", "protobuf"); }),
              HasSubstr("'protobuf' is not supported"));
  EXPECT_THAT(Refusal([] { Decode<Header>("\0\7\0\0"s, "cdr"); }),
              HasSubstr("0007 is not plain CDR"));
  EXPECT_THAT(Refusal([] { Decode<TfMessage>("\xFF\xFF\xFF\x7F", "ros1"); }),
              HasSubstr("length of 2147483647"));
}

TEST(Wire, DefinesEachTypeThatASchemaUsesOnce) {
  const std::string rule(80, '=');
  EXPECT_EQ(SchemaWriter::Of<CompressedImage>(),
            fmt::format("std_msgs/Header header\nstring format\nuint8[] data\n{0}\n"
                        "MSG: builtin_interfaces/Time\nint32 sec\nuint32 nanosec\n{0}\n"
                        "MSG: std_msgs/Header\nbuiltin_interfaces/Time stamp\nstring frame_id\n",
                        rule));
}

TEST(Images, GivesRgbFromEveryOrderAndDepthOfChannels) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"rgb8", "\1\2\3padding"}, {"bgr8", "\3\2\1"},    {"8UC3", "\3\2\1"},
      {"RGBA8", "\1\2\3\4"},     {"bgra8", "\3\2\1\4"}, {"bgr16", "\7\3\7\2\7\1"}};
  for (const auto& [encoding, row] : cases) {
    EXPECT_EQ(DecodeColour(kRaw, Raw(encoding, 1, 2, row + row)), ColourImage(1, 2, {1, 2, 3}))
        << encoding;
  }
  EXPECT_EQ(DecodeColour(kRaw, Raw("mono16", 1, 1, "\5\7", 1))(0, 0), (Rgb{5, 5, 5}));
  // BT.601 red is Y 81, U 90, V 240.
  for (const std::string& bytes :
       {Raw("yuv422", 2, 1, "\x5A\x51\xF0\x51"), Raw("yuv422_yuy2", 2, 1, "\x51\x5A\x51\xF0")}) {
    const Rgb red = DecodeColour(kRaw, bytes)(1, 0);
    EXPECT_GT(red.r, 250);
    EXPECT_LT(red.g + red.b, 4);
  }
}

TEST(Images, DemosaicsEachBayerPatternRawOrCompressed) {
  for (const std::string pattern : {"rggb", "bggr", "gbrg", "grbg"}) {
    Image<std::uint8_t> mosaic(6, 6);
    for (int i = 0; i < 36; ++i) {
      const char filter = pattern[i / 6 % 2 * 2 + i % 2];
      mosaic.pixels()[i] = std::map<char, std::uint8_t>{{'r', 200}, {'g', 100}, {'b', 20}}[filter];
    }
    const std::string encoding = fmt::format("bayer_{}8", pattern);
    const ColourImage expected(6, 6, {200, 100, 20});
    EXPECT_EQ(
        DecodeColour(kRaw, Raw(encoding, 6, 6, {mosaic.pixels().begin(), mosaic.pixels().end()})),
        expected);
    EXPECT_EQ(DecodeColour(kCompressed,
                           Encode(CompressedImage{
                               {}, encoding + "; png compressed ", detail::EncodePng(mosaic)})),
              expected);
  }
}

TEST(Images, GivesMetresWithZeroForEveryKindOfNoReading) {
  EXPECT_THAT(Depths(kRaw, Raw("16UC1", 2, 1, "\xE8\x03\0\0"s)), ElementsAre(1, 0));
  EXPECT_THAT(Depths(kRaw, Raw("mono16", 1, 1, "\x07\xD0", 1)), ElementsAre(2));
  std::string floats;
  Put(floats, 1.5F, NAN, INFINITY, -INFINITY, 0.0F);
  EXPECT_THAT(Depths(kRaw, Raw("32FC1", 5, 1, floats)), ElementsAre(1.5, 0, 0, 0, 0));
}

TEST(Images, ReadsCompressedDepthInEachForm) {
  const auto depths = [](const std::string& format, const std::string& data) {
    return Depths(kCompressed, Encode(CompressedImage{{}, format, data}));
  };
  Image<std::uint16_t> units(2, 1);
  units(0, 0) = 4041;  // 10100 / 2 m - 1009.
  const std::string png = detail::EncodePng(units);
  std::string head;
  Put(head, 0, 10100.0F, -1009.0F);
  EXPECT_THAT(depths("32FC1; compressedDepth png", head + png), ElementsAre(2, 0));
  EXPECT_THAT(depths("16UC1; compressedDepth", head + png), ElementsAre(FloatEq(4.041F), 0));
  EXPECT_THAT(depths("png", png), ElementsAre(FloatEq(4.041F), 0));

  // One blank and two readings: +9 is 18, or nibbles A 2; -2 is 3. Then one blank and none.
  Put(head, 4, 1, 0x12A23100);
  EXPECT_THAT(depths("16UC1; compressedDepth rvl", head),
              ElementsAre(0, FloatEq(0.009F), FloatEq(0.007F), 0));
}

TEST(Images, NamesWhatIsWrong) {
  const auto colour = [](const Topic& topic, const std::string& bytes) {
    return Refusal([&] { DecodeColour(topic, bytes); });
  };
  EXPECT_THAT(colour(kRaw, Raw("nv21", 1, 1, "ab")), HasSubstr("encoding 'nv21' is not supported"));
  EXPECT_THAT(colour(kRaw, Raw("rgb8", 4'000'000'000, 1, "abc")),
              HasSubstr("cannot be an image of 4000000000x1"));
  EXPECT_THAT(colour(kRaw, Raw("yuv422", 1, 1, "ab")), HasSubstr("cannot be 1x1"));
  EXPECT_THAT(colour(kCompressed, Encode(CompressedImage{{}, "h264", "abc"})), HasSubstr("'h264'"));
  EXPECT_THAT(Refusal([] { Depths(kRaw, Raw("rgb8", 1, 1, "abc")); }),
              HasSubstr("not supported for depth"));
}

}  // namespace
}  // namespace skopos::recording::ros
