#include "scenario/ranges.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace skopos::runner {
namespace {

template <class Number>
std::array<Number, 2> ReadRange(const Setting& setting) {
  std::array<Number, 2> range{};
  detail::Codec<std::array<Number, 2>>::Read(setting.items().front(), {}, range);
  if (range[0] > range[1]) setting.Fail("put the lower end of the range first");
  return range;
}

Setting Draw(Random random, const OptionInfo& option, const Setting& setting) {
  if (option.type.ends_with(detail::Codec<int>::Type()) ||
      option.type.ends_with(detail::Codec<Rgb>::Type())) {
    const auto [low, high] = ReadRange<int>(setting);
    return Setting::Integer(std::llround(std::floor(random.Uniform(low, high + 1.0))));
  }
  const auto [low, high] = ReadRange<double>(setting);
  return Setting::Number(random.Uniform(low, high));
}

// `has_names` if the keys are names that the user chose, as those of bodies are.
void DrawAll(const Random& random, const OptionInfo& option, bool has_names, Setting& setting) {
  static const OptionInfo kUnknown;
  if (setting.keys() == std::vector<std::string>{"uniform"} && !has_names) {
    setting = Draw(random, option, setting).PlacedAt(setting);
    return;
  }
  for (std::size_t i = 0; i < setting.items().size(); ++i) {
    if (setting.keys().empty()) {
      DrawAll(random.At(i), option, false, setting.item(i));
      continue;
    }
    const std::string& key = setting.keys()[i];
    const auto member = std::ranges::find(option.members, key, &OptionInfo::name);
    if (has_names) {
      DrawAll(random.Stream(key), option, false, setting.item(i));
    } else {
      DrawRanges(random.Stream(key), member != option.members.end() ? *member : kUnknown,
                 setting.item(i));
    }
  }
}

}  // namespace

void DrawRanges(const Random& random, const OptionInfo& option, Setting& setting) {
  DrawAll(random, option, option.type == "map by name", setting);
}

}  // namespace skopos::runner
