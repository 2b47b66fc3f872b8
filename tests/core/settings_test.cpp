#include <fmt/format.h>

#include "skopos/core/options.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos {
namespace {

using test::Refusal;
using testing::AllOf;
using testing::HasSubstr;

struct Lamp {
  enum class Kind { kSpot, kFlood };

  double power_w = 60;
  int count = 1;
  Kind kind = Kind::kSpot;
  std::string label;
  std::optional<Rgb> colour;
  std::vector<Pose> places;

  void Declare(OptionSet& options) {
    options.Add("power", power_w, "How bright").Unit("W").Range(0, 100);
    options.Add("count", count, "How many");
    options.AddChoice("kind", kind, {{"spot", Kind::kSpot}, {"flood", Kind::kFlood}}, "Its beam");
    options.Add("label", label, "Its name");
    options.Add("colour", colour, "Its tint");
    options.Add("places", places, "Where they are");
  }
};

Lamp Read(const std::string& yaml) {
  Lamp lamp;
  ReadOptions(Setting::Parse(yaml + "\n", "lamp.yaml"), lamp);
  return lamp;
}

TEST(Options, TakeWhatIsGivenAndKeepTheOtherDefaults) {
  const Lamp lamp = Read("kind: FLOOD\ncolour: '#0a0B0c'\nplaces: [[1, 2, 3, 0, 0, 2, 2]]");
  EXPECT_EQ(lamp.power_w, 60);
  EXPECT_EQ(lamp.kind, Lamp::Kind::kFlood);
  EXPECT_EQ(lamp.colour, (Rgb{10, 11, 12}));
  EXPECT_THAT(
      lamp.places.at(0),
      test::PoseNear(MakePose({0, 0, 3}) * MakePlanarPose(1, 2, ToRadians(90)), 1e-9, 1e-7));
}

TEST(Options, AreDescribedFromTheirOneDeclaration) {
  const OptionInfo power = DescribeOptions(Lamp()).front();
  EXPECT_EQ(power.name, "power");
  EXPECT_EQ(power.unit, "W");
  EXPECT_EQ(power.value.AsNumber(), 60);
  EXPECT_EQ(power.limits.InWords(), "from 0 to 100");
}

TEST(Options, ErrorsNameFileLineKeyAndCause) {
  for (const auto& [yaml, message] : std::map<std::string, std::string>{
           {"count: 2\npowr: 5", "lamp.yaml:2: powr: unknown key 'powr'; did you mean 'power'?"},
           {"power: 101", "lamp.yaml:1: power: 101 is out of range: it must be from 0 to 100"},
           {"power: .nan", "lamp.yaml:1: power: expected a"},
           {"count: 1.5", "count: expected a whole number"},
           {"count: 99999999999", "out of range"},
           {"kind: spott", "did you mean 'spot'?"},
           {"count: 1\ncolour: #ff0000", "lamp.yaml:2: put the colour in quotes"},
           {"places:\n- [0, 0, 0]\n- [0, 0, 0, 0, 0, 0, 0]", "lamp.yaml:3: places.1: the quat"},
           {"count: 1\ncount: 2", "'count' is given twice"},
           {"places:\n\t- [0, 0, 0]", "spaces, not tabs"}}) {
    const std::string& text = yaml;
    EXPECT_THAT(Refusal([&] { Read(text); }), HasSubstr(message));
  }
}

TEST(Options, ReadBackExactlyWhatTheyWrote) {
  Random random(1, "lamps");
  const std::array<std::string, 10> labels = {"true", "~", "1e3",      "a: b # c", " x ",
                                              "'\"",  "",  "α\nβ\t\\", "[a, b]",   "*star"};
  for (const std::string& label : labels) {
    Lamp lamp{
        .power_w = random.Uniform(0, 100), .label = label, .places = {test::RandomPose(random)}};
    const Lamp once = Read(WriteOptions(lamp).ToYaml());
    EXPECT_EQ(once.power_w, lamp.power_w);
    EXPECT_EQ(once.label, label);
    EXPECT_THAT(once.places[0], test::PoseNear(lamp.places[0], 1e-12, 1e-7));
    EXPECT_EQ(Read(WriteOptions(once).ToYaml()).places[0].matrix(), once.places[0].matrix());
  }
}

TEST(Setting, ReadsAFileHoweverItWasSavedAndCountsPathsFromItsFolder) {
  const test::TempFolder folder;
  std::string utf16 = "\xFF\xFE";
  for (const char letter : std::string("mesh: a.obj\r\n")) utf16 += {letter, '\0'};
  for (const std::string& bytes :
       {std::string("\xEF\xBB\xBFmesh: a.obj\r\n\r\n"), utf16, std::string("---\rmesh: a.obj\r")}) {
    EXPECT_EQ(Setting::Load(folder.Write("in/s.yaml", bytes)).Near("mesh").AsPath(),
              folder / "in/a.obj");
  }
}

TEST(Setting, RefusesDeepNestingAndAliasesThatMultiply) {
  EXPECT_THAT(Refusal([] { Setting::Parse(std::string(100, '[') + std::string(100, ']'), "x"); }),
              HasSubstr("32 levels"));
  std::string yaml = "a0: &a0 [x, x]\n";
  for (int i = 1; i < 30; ++i) yaml += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  EXPECT_THAT(Refusal([&] { Setting::Parse(yaml, "x"); }),
              AllOf(HasSubstr("x:"), HasSubstr("200000 values")));
}

TEST(Setting, DamagedTextIsReadOrRefusedByPlace) {
  const std::string clean =
      "power: 5\nplaces: &p\n  - [0, 0, 1]\n  - {rpy_deg: [1, 2, 3]}\nlabel: 'x'";
  constexpr std::string_view kMarks = "[]{}:,-&*!|>'\"#\n\t 0.e";
  Random random(1, "damage");
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = clean;
    for (int i = 0; i < 3; ++i) {
      text[random.Below(static_cast<int>(text.size()))] = kMarks[random.Below(kMarks.size())];
    }
    EXPECT_THAT(Refusal([&] { Read(text); }),
                testing::AnyOf("(accepted)", testing::StartsWith("lamp.yaml")));
  }
}

}  // namespace
}  // namespace skopos
