#include "support/files.hpp"

#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/trajectory.hpp"
#include "support/matchers.hpp"

namespace skopos::detail {
namespace {

using std::chrono::milliseconds;
using test::PoseNear;
using test::Refusal;
using testing::HasSubstr;

TEST(Time, IsExactToTheNanosecondAtUnixTimes) {
  EXPECT_EQ(ParseTime("1305031102.175304001"), Time(1305031102175304001));
  EXPECT_EQ(ParseTime("-0.25"), milliseconds(-250));
  EXPECT_EQ(ParseTime("1e-3"), milliseconds(1));
  EXPECT_EQ(ParseTime("1e30"), std::nullopt);
  EXPECT_EQ(ParseTime("nan"), std::nullopt);
  Random random(1, "times");
  for (int trial = 0; trial < 1000; ++trial) {
    const Time time(static_cast<std::int64_t>(random.Bits()) >> (1 + random.Below(60)));
    EXPECT_EQ(ParseTime(FormatTime(time)), time);
  }
}

TEST(TableReader, GivesTheSameNumbersHoweverTheTableWasSaved) {
  const test::TempFolder folder;
  for (const char* text :
       {"time,x\n1.5,-2\n2,3.25\n", "\xEF\xBB\xBFTime;X\r\n1,5;-2\r\n\r\n2;3,25\r\n",
        "Run of 3 May\n\ntime\tx\n1.5\t-2\t\n2\t3.25", "# a note\ntime x\r 1,5   -2\r2 3,25\r",
        "\"time\",\"x\"\n\"1,5\",\"-2\"\n,\n2, +3.25,,\n"}) {
    TableReader table(folder.Write("table.csv", text));
    EXPECT_EQ(table.FindColumn("x"), 1) << text;
    std::vector<double> numbers;
    while (table.Next()) numbers.insert(numbers.end(), {table.Number(0), table.Number(1)});
    EXPECT_THAT(numbers, testing::ElementsAre(1.5, -2, 2, 3.25)) << text;
  }
}

TEST(CsvText, KeepsTextAsTextAndReadsBack) {
  EXPECT_EQ(CsvText("=1+1"), "'=1+1");
  EXPECT_EQ(CsvText("a,\"b\""), "\"a,\"\"b\"\"\"");
  const test::TempFolder folder;
  for (const std::string text :
       {"=SUM(A1)", "a, b; c", "two\nlines", "'quoted'", "\"", "#x", "-"}) {
    TableReader table(folder.Write("t.csv", "time,text\n1," + CsvText(text) + "\n"));
    ASSERT_TRUE(table.Next());
    EXPECT_EQ(FromCsvText(table.Text(1)), text);
  }
}

TEST(Trajectory, InterpolatesButNotAcrossAGap) {
  const test::TempFolder folder;
  const Trajectory path = Trajectory::Load(folder.Write(
      "path.txt",
      "0.2 2 0 0 0 0 0 1\n0 0 0 0 0 0 0 1\n0.1 1 0 0 0 0 0 1\n0.3 nan nan nan nan nan nan nan\n"
      "0.9 9 0 0 0 0 0 1\n1 10 0 0 0 0 0 1\n"));
  EXPECT_THAT(path.At(milliseconds(150)).value(), PoseNear(MakePose({1.5, 0, 0}), 1e-9, 1e-9));
  EXPECT_FALSE(path.At(milliseconds(500)));
  EXPECT_FALSE(path.At(milliseconds(1100)));
  EXPECT_THAT(path.Clamped(milliseconds(550)), PoseNear(MakePose({5.5, 0, 0}), 1e-9, 1e-9));
  EXPECT_THAT(
      Refusal([&] { Trajectory::Load(folder.Write("short.txt", "0 0 0 0 0 0 0 1\n1 2 3\n")); }),
      HasSubstr("short.txt:2: expected 8 values"));
}

TEST(ImageCodecs, KeepSixteenBitsAndRefuseDepthThatHasLostThem) {
  Image<std::uint16_t> depth(3, 2, 0x1234);
  depth(2, 1) = 0xFF01;
  EXPECT_EQ(DecodeGrey16(EncodePng(depth), "d"), depth);
  EXPECT_THAT(Refusal([] { DecodeGrey16(EncodePng(Image<std::uint8_t>(3, 2)), "d.png"); }),
              HasSubstr("d.png is not a usable image: depth needs one channel of 16 bits"));
}

TEST(ImageCodecs, RefuseAFileThatIsCutShort) {
  ColourImage image(32, 32);
  Random random(1, "image");
  for (Rgb& pixel : image.pixels()) pixel.g = static_cast<std::uint8_t>(random.Below(256));
  EXPECT_EQ(DecodeColour(EncodePng(image), "c"), image);
  for (const std::string& bytes : {EncodePng(image), EncodeJpeg(image, 90)}) {
    for (std::size_t size = 0; size < bytes.size() - 40; size += 37) {
      EXPECT_THAT(Refusal([&] { DecodeColour(bytes.substr(0, size), "cut"); }),
                  HasSubstr("cut is not a usable image"));
    }
  }
}

}  // namespace
}  // namespace skopos::detail
