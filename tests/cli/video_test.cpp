#include <gmock/gmock.h>

#include "cli/program.hpp"
#include "skopos/core/detail/image_codecs.hpp"

namespace skopos::test {
namespace {

TEST(Video, ShowsTheRunWithNoDisplayAndReplacesNoFile) {
  if (!detail::FindProgram("ffmpeg")) GTEST_SKIP() << "ffmpeg is not installed";
  Workplace here;
  here.environment["DISPLAY"] = "";
  for (int i = 0; i < 10; ++i) {
    const Rgb colour = i < 5 ? Rgb{200, 0, 0} : Rgb{0, 0, 200};
    here.Write(fmt::format("clip/{}.png", i), detail::EncodePng(ColourImage(32, 24, colour)));
  }
  here.Write("look.yaml", "version: 1");
  const std::vector<std::string> run = {"run",     "look.yaml", "--replay", "clip",
                                        "--video", "run.mp4",   "--speed",  "3"};
  ASSERT_EQ(here.Skopos(run).status, 0);

  // Ten frames at three times their speed make four pictures.
  ASSERT_EQ(here.Run({"ffmpeg", "-i", "run.mp4", "%d.png"}).status, 0);
  EXPECT_GT(detail::LoadColour(here / "1.png")(640, 360).r, 180);
  EXPECT_GT(detail::LoadColour(here / "3.png")(640, 360).b, 180);
  EXPECT_FALSE(std::filesystem::exists(here / "5.png"));

  const Outcome again = here.Skopos(run);
  EXPECT_EQ(again.status, 2);
  EXPECT_THAT(again.err, testing::HasSubstr("run.mp4"));
}

}  // namespace
}  // namespace skopos::test
