#include "render/light.hpp"

#include <cmath>

#include "limits.hpp"

namespace skopos::sim {
namespace {

Light Steady(const LightOptions& options) {
  const Eigen::Array3d levels(options.colour.r, options.colour.g, options.colour.b);
  return {options.from.normalized(), options.brightness * (levels / 255).square(), options.ambient};
}

Light Between(const Light& before, const Light& after, double share) {
  const Eigen::Vector3d from = before.from + share * (after.from - before.from);
  return {from.isZero(1e-9) ? after.from : from.normalized(),
          before.power + share * (after.power - before.power),
          std::lerp(before.ambient, after.ambient, share)};
}

// For the first light, and for a change, in which each member is optional.
template <class Options>
void DeclareLamp(OptionSet& options, Options& light) {
  options.Add("from", light.from, "The direction in which the lamp lies").Range(-1000, 1000);
  options.Add("brightness", light.brightness, "At 1 a lit surface has its own colour").Range(0, 20);
  options.Add("colour", light.colour, "Of all the light");
  options.Add("ambient", light.ambient, "The share that comes from all around").Range(0, 1);
  options.Check([&light](const Setting& given) {
    const std::optional<Eigen::Vector3d> from = light.from;
    if (from && from->isZero(1e-9)) given.Near("from").Fail("a direction cannot be all zeros");
  });
}

}  // namespace

Light LightOptions::At(Time time) const {
  LightOptions state = {from, brightness, colour, ambient};
  for (const LightChange& change : changes) {
    const double elapsed_s = ToSeconds(time) - change.time_s;
    if (elapsed_s < 0) break;
    const Light before = Steady(state);
    state = {change.from.value_or(state.from), change.brightness.value_or(state.brightness),
             change.colour.value_or(state.colour), change.ambient.value_or(state.ambient)};
    if (elapsed_s < change.duration_s) {
      return Between(before, Steady(state), elapsed_s / change.duration_s);
    }
  }
  return Steady(state);
}

void LightChange::Declare(OptionSet& options) {
  options.Add("time", time_s, "When it begins").Unit("s").Range(0, kMaxSeconds).Required();
  options.Add("duration", duration_s, "Of the fade").Unit("s").Range(0, kMaxSeconds);
  DeclareLamp(options, *this);
}

void LightOptions::Declare(OptionSet& options) {
  DeclareLamp(options, *this);
  options.Add("shadows", shadows, "Whether the lamp casts them");
  options.Add("changes", changes, "In time order; each keeps what it does not name");
  options.Check([this](const Setting& given) {
    for (std::size_t i = 1; i < changes.size(); ++i) {
      if (changes[i].time_s + 1e-9 >= changes[i - 1].time_s + changes[i - 1].duration_s) continue;
      given.Near("changes").AsList()[i].Near("time").Fail("the change before is not over by then");
    }
  });
}

}  // namespace skopos::sim
