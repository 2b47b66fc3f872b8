#include "skopos/core/knowledge.hpp"

#include <fmt/format.h>

#include "pipeline/assembly_checks.hpp"

namespace skopos {
namespace {

// A depth camera can track nothing outside these sizes, so a part that is has the wrong units.
constexpr double kMinPartSizeM = 0.003;
constexpr double kMaxPartSizeM = 2;

void CheckSize(const Shape& shape, const Setting& given) {
  const double size_m = shape.mesh->Bounds().sizes().maxCoeff();
  if (size_m >= kMinPartSizeM && size_m <= kMaxPartSizeM) return;
  std::string advice = "sizes are in metres";
  if (shape.file) {
    const double in_units = size_m / shape.metres_per_unit;
    advice = fmt::format("{} is evidently in other units than stated; try 'units: {}'",
                         shape.file->filename().string(), in_units > kMaxPartSizeM ? "mm" : "m");
  }
  given.Fail(fmt::format("this makes the part {:.3g} m long, and parts measure {} to {} m: {}",
                         size_m, kMinPartSizeM, kMaxPartSizeM, advice));
}

}  // namespace

void DeclareSymmetry(OptionSet& options, Symmetry::Kind& symmetry) {
  using Kind = Symmetry::Kind;
  options.AddChoice("symmetry", symmetry,
                    {{"auto", Kind::kAutomatic},
                     {"none", Kind::kNone},
                     {"revolution", Kind::kRevolution},
                     {"cylinder", Kind::kCylinder},
                     {"box", Kind::kBox},
                     {"sphere", Kind::kSphere}},
                    "The turns that leave it looking the same; by default found from its shape");
}

void HsvRange::Declare(OptionSet& options) {
  options.Add("hue_deg", hue_deg, "From and to, wrapping at 360").Unit("deg").Range(0, 360);
  options.Add("saturation", saturation, "From and to").Range(0, 1);
  options.Add("value", value, "From and to").Range(0, 1);
  options.Check([this](const Setting& given) {
    if (saturation[0] > saturation[1]) given.Near("saturation").Fail("put the lower number first");
    if (value[0] > value[1]) given.Near("value").Fail("put the lower number first");
  });
}

void Part::Declare(OptionSet& options) {
  options.Add("shape", shape, "What the part's surface is").Required();
  options.Add("colour", colour, "Its paint: a name, '#rrggbb' or [r, g, b]");
  options.Add("hsv", hsv, "The colours that count as this part's, if `colour` is not exact enough");
  DeclareSymmetry(options, symmetry);
  options.Add("initial_pose", initial_pose, "A rough camera_from_part at the start");
  options.Check([this](const Setting& given) { CheckSize(shape, given.Near("shape")); });
}

int Knowledge::FindPart(std::string_view name) const {
  const auto part = std::ranges::find(parts, name, &Part::name);
  return part == parts.end() ? -1 : static_cast<int>(part - parts.begin());
}

void Knowledge::Adopt(const Givens& givens) {
  if (givens.map) map = *givens.map;
}

void Knowledge::Declare(OptionSet& options) {
  options.AddNamed("parts", parts, "The rigid objects that the algorithms know of");
  options.Add("assembly", assembly, "How the parts are to be joined");
  options.Add("map", map, "The floor plan that the robots are given");
  options.Check([this](const Setting& given) { CheckAssembly(*this, given.Near("assembly")); });
}

}  // namespace skopos
