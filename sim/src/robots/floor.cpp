#include "robots/floor.hpp"

#include <algorithm>
#include <cmath>

#include "robots/robot_options.hpp"

namespace skopos::sim {

Floor::Footing Floor::Under(const Eigen::Vector2d& hub_m, double wheel_radius_m) const {
  Footing footing;
  for (const Dome& bump : bumps) {
    // The hub swings over the sphere's centre at the sum of the two radii.
    const double sphere_m = bump.height_m / 2 + std::pow(bump.diameter_m, 2) / (8 * bump.height_m);
    const double swing_m = sphere_m + wheel_radius_m;
    Eigen::Vector2d offset_m = hub_m - bump.position_m;
    if (bump.to_m && *bump.to_m != bump.position_m) {
      const Eigen::Vector2d span_m = *bump.to_m - bump.position_m;
      offset_m -= std::clamp(offset_m.dot(span_m) / span_m.squaredNorm(), 0.0, 1.0) * span_m;
    }
    if (offset_m.squaredNorm() >= swing_m * swing_m) continue;
    const double rise_m = std::sqrt(swing_m * swing_m - offset_m.squaredNorm());
    const double lift_m = bump.height_m - (swing_m - rise_m);
    if (lift_m > footing.lift_m) footing = {.lift_m = lift_m, .slope = -offset_m / rise_m};
  }
  for (const SlipperyPatch& patch : slippery) {
    if ((hub_m - patch.position_m).norm() > patch.diameter_m / 2) continue;
    footing.slip = std::max(footing.slip, patch.slip);
  }
  return footing;
}

void Floor::Dome::Declare(OptionSet& options) {
  AddFloorPosition(options, position_m);
  options.Add("to", to_m, "Makes it a ridge that ends here").Unit("m").Range(-1e4, 1e4);
  options.Add("height", height_m, "At its middle").Unit("m").Range(1e-4, 0.03);
  options.Add("diameter", diameter_m, "At the floor").Unit("m").Range(0.001, 10);
  options.Check([this](const Setting& given) {
    if (diameter_m < 2 * height_m) given.Near("diameter").Fail("must be twice the height or more");
  });
}

void Floor::SlipperyPatch::Declare(OptionSet& options) {
  AddFloorPosition(options, position_m);
  options.Add("diameter", diameter_m, "The patch is round").Unit("m").Positive(1e4);
  options.Add("slip", slip, "The share of a wheel's rolling that is lost on it").Range(0, 1);
}

void Floor::Declare(OptionSet& options) {
  options
      .Add("roughness", roughness_m,
           "The variance of a wheel's error in square metres, for each metre that it rolls")
      .Unit("m")
      .Range(0, 0.01);
  options.Add("bumps", bumps, "Domes that make a wheel roll further than it travels");
  options.Add("slippery", slippery, "Patches on which a wheel slips");
}

}  // namespace skopos::sim
