#include "colour/hsv.hpp"

#include <algorithm>

namespace skopos::algorithms {

Hsv ToHsv(Rgb colour) {
  const auto [least, most] = std::minmax({colour.r, colour.g, colour.b});
  const double chroma = most - least;
  if (chroma == 0) return {.value = most / 255.0};
  double sixths = (colour.r - colour.g) / chroma + 4;
  if (most == colour.g) sixths = (colour.b - colour.r) / chroma + 2;
  if (most == colour.r) sixths = (colour.g - colour.b) / chroma + (colour.g < colour.b ? 6 : 0);
  return {60 * sixths, chroma / most, most / 255.0};
}

bool Contains(const HsvRange& range, Rgb colour) {
  const auto [hue_deg, saturation, value] = ToHsv(colour);
  const auto within = [](double number, const std::array<double, 2>& limits) {
    return number >= limits[0] && number <= limits[1];
  };
  const auto [from_deg, to_deg] = range.hue_deg;
  const bool has_hue = from_deg <= to_deg ? within(hue_deg, range.hue_deg)
                                          : hue_deg >= from_deg || hue_deg <= to_deg;
  return has_hue && within(saturation, range.saturation) && within(value, range.value);
}

bool HaveOneColour(const Part& a, const Part& b) {
  if (!a.hsv || !b.hsv) return !a.hsv && !b.hsv && a.colour == b.colour;
  return a.hsv->hue_deg == b.hsv->hue_deg && a.hsv->saturation == b.hsv->saturation &&
         a.hsv->value == b.hsv->value;
}

}  // namespace skopos::algorithms
