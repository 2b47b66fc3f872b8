#include "skopos/core/knowledge.hpp"

#include <fmt/format.h>

#include <set>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/estimates.hpp"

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

void CheckConnections(const Knowledge& knowledge, const Setting& given) {
  std::vector<std::string> names;
  names.reserve(knowledge.parts.size());
  for (const Part& part : knowledge.parts) names.push_back(part.name);
  std::set<std::string> joints;
  for (std::size_t i = 0; i < knowledge.assembly.connections.size(); ++i) {
    const auto& pair = knowledge.assembly.connections[i].parts;
    const Setting& where = given.Near("assembly").Near("connections").AsList()[i].Near("parts");
    for (const std::string& name : pair) {
      if (knowledge.FindPart(name) >= 0) continue;
      where.Fail(fmt::format("there is no part {}; {}", detail::Quote(name),
                             detail::Suggest(name, names)));
    }
    if (pair[0] == pair[1]) where.Fail("a part cannot be joined to itself");
    if (!joints.insert(JointName(pair[0], pair[1])).second) {
      where.Fail("an earlier connection already joins these two parts");
    }
  }
}

}  // namespace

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
  using Kind = Symmetry::Kind;
  options.Add("shape", shape, "What the part's surface is").Required();
  options.Add("colour", colour, "Its paint: a name, '#rrggbb' or [r, g, b]");
  options.Add("hsv", hsv, "The colours that count as this part's, if `colour` is not exact enough");
  options.AddChoice("symmetry", symmetry,
                    {{"auto", Kind::kAutomatic},
                     {"none", Kind::kNone},
                     {"revolution", Kind::kRevolution},
                     {"cylinder", Kind::kCylinder},
                     {"box", Kind::kBox},
                     {"sphere", Kind::kSphere}},
                    "The turns that leave it looking the same; round parts are round about z");
  options.Add("initial_pose", initial_pose, "A rough camera_from_part at the start");
  options.Check([this](const Setting& given) { CheckSize(shape, given.Near("shape")); });
}

void Connection::Declare(OptionSet& options) {
  options.Add("parts", parts, "The two parts that are joined").Required();
  options.Add("pose", first_from_second, "The second part in the first one's frame").Required();
  options.Add("margin", margin_m, "Allowed error along the first part's axes")
      .Unit("m")
      .Positive(1);
  options.Add("margin_deg", margin_deg, "Allowed error in orientation").Unit("deg").Positive(180);
  options.Add("instruction", instruction, "What the person is told to do");
}

void Assembly::Declare(OptionSet& options) {
  options.Add("connections", connections, "The joints, in the order in which they are to be made");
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
  options.Check([this](const Setting& given) { CheckConnections(*this, given); });
}

}  // namespace skopos
