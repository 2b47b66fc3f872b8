#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/hw/detail/emulator.hpp"

namespace skopos::hw {

EmulatedFault EmulatedFault::Parse(const std::string& text) {
  static const std::map<std::string, EmulatedFault> kKinds = {
      {"stall", {Kind::kStall}},
      {"camera-stall", {.kind = Kind::kStall, .of_base = false}},
      {"base-stall", {.kind = Kind::kStall, .of_camera = false}},
      {"unplug", {Kind::kUnplug}},
      {"camera-unplug", {.kind = Kind::kUnplug, .of_base = false}},
      {"base-unplug", {.kind = Kind::kUnplug, .of_camera = false}},
      {"bump", {Kind::kBump}},
      {"cliff", {Kind::kCliff}},
      {"wheel-drop", {Kind::kWheelDrop}}};
  const std::vector<std::string> words = detail::Split(text, ':');
  const auto seconds = [&](std::size_t index) {
    const double number = words.size() == 3 ? detail::ParseNumber(words[index]).value_or(-1) : -1;
    if (number >= 0 && number <= 1e6) return FromSeconds(number);
    throw InputError(fmt::format(
        "--fault: expected KIND:START:DURATION, as in unplug:5:2, found {}", detail::Quote(text)));
  };
  const Time start = seconds(1);
  const auto kind = kKinds.find(detail::ToLower(words.front()));
  if (kind == kKinds.end()) {
    std::vector<std::string> known;
    known.reserve(kKinds.size());
    for (const auto& [name, fault] : kKinds) known.push_back(name);
    throw InputError(fmt::format("--fault: there is no kind {}; {}", detail::Quote(words.front()),
                                 detail::Suggest(words.front(), known)));
  }
  return {kind->second.kind, start, seconds(2), kind->second.of_camera, kind->second.of_base};
}

}  // namespace skopos::hw
