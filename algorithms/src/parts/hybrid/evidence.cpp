#include "parts/hybrid/evidence.hpp"

#include <algorithm>
#include <cmath>

namespace skopos::algorithms {
namespace {

constexpr double kWantedCells = 300;
constexpr double kNearestM = 0.05;

// Calls visit(pixel, rendered depth) for each cell that the part covers.
template <class Visit>
void ForEachCovered(const Patch& rendering, int stride_px, const Visit& visit) {
  const Window& window = rendering.window();
  for (int y = window.top; y < window.bottom; ++y) {
    for (int x = window.left; x < window.right; ++x) {
      const float nearness = *rendering.At(x, y);
      if (nearness > 0) visit(Eigen::Vector2i(x * stride_px, y * stride_px), 1 / nearness);
    }
  }
}

int CoveredAround(const Patch& rendering, int x, int y) {
  int covered = 0;
  for (const auto& [dx, dy] : {std::pair(0, 0), {1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
    covered += NearnessAt(rendering, x + dx, y + dy) > 0 ? 1 : 0;
  }
  return covered;
}

}  // namespace

bool IsFlat(const PartModel& model, const Sight& sight, double depth_m) {
  return model.bounds().sizes().minCoeff() < 2.5 * sight.Sigma(static_cast<float>(depth_m));
}

Evidence::Evidence(const Sight& sight, const PartModel& model, const ColourModel* colours,
                   int owner, int least_stride_px, const Eigen::Vector3d& centre,
                   const Eigen::Vector3d& velocity_m_per_s)
    : sight_(sight),
      model_(model),
      colours_(sight.colour() != nullptr && colours != nullptr && colours->is_informed() ? colours
                                                                                         : nullptr),
      owner_(owner) {
  const double depth_m = std::max(centre.z(), kNearestM);
  const double px_per_m = sight.focal_px() / depth_m;
  const double area_px = model.typical_area_m2() * px_per_m * px_per_m;
  stride_px_ = std::max(least_stride_px,
                        static_cast<int>(std::min(std::sqrt(area_px / kWantedCells), 32.0)));
  grid_ = GridOf(sight.camera(), stride_px_);
  typical_cells_ = std::max(1.0, area_px / (stride_px_ * stride_px_));
  is_flat_ = has_colour() && IsFlat(model, sight, depth_m);
  const Eigen::Vector3d shift_m = sight.colour_lag_s() * velocity_m_per_s;
  colour_shift_px_ =
      (px_per_m * (shift_m.head<2>() - centre.head<2>() * shift_m.z() / depth_m)).cast<float>();
  whole_shift_px_ = Rounded(colour_shift_px_);
}

const Patch& Evidence::Render(const Pose& pose, const Intrinsics& grid) const {
  thread_local Patch rendering;
  model_.Render(SimdKernels(), grid, pose, model_.WindowOn(grid, pose), rendering);
  return rendering;
}

Agreement Evidence::Inspect(const Pose& pose) const {
  Agreement counts;
  double covered = 0;
  double by_colour = 0;  // In a hand's shadow with no depth, or too low to tell from the table.
  const auto vouch = [&](const Eigen::Vector2i& pixel) {
    constexpr float kSure = 0.8F;
    if (has_telling_colour() && !IsAnothers(pixel) && ChanceOf(pixel) > kSure) ++by_colour;
  };
  ForEachCovered(Render(pose), stride_px_, [&](const Eigen::Vector2i& pixel, float rendered_m) {
    ++covered;
    const float measured_m = sight_.DepthAt(pixel);
    if (measured_m == 0) return vouch(pixel);
    const float sigmas = (measured_m - rendered_m) / sight_.Sigma(rendered_m);
    if (sigmas > kApartSigmas) ++counts.contradicted;
    if (std::abs(sigmas) > kMatchSigmas) return;
    if (IsAnothers(pixel)) ++counts.taken;
    if (IsExplained(pixel, measured_m)) return vouch(pixel);
    const bool is_plausible = ChanceOf(pixel) > kPlausible;
    if (is_plausible) ++counts.supporting;
    if (is_plausible || !is_flat_) ++counts.matching;
    if (!is_plausible && is_flat_ && sight_.IsTable(pixel, measured_m)) ++counts.contradicted;
  });
  by_colour = std::min(by_colour, counts.supporting);
  counts.matching += by_colour;
  counts.supporting += by_colour;
  covered = std::max(covered, 0.3 * typical_cells_);  // It may be nearly out of view.
  return {counts.matching / covered, counts.supporting / covered, counts.contradicted / covered,
          counts.taken / covered};
}

double Evidence::Claim(const Pose& pose, Sight& sight) const {
  double supporting = 0;
  double taken = 0;
  ForEachCovered(Render(pose, GridOf(sight.camera(), Sight::kOwnerStridePx)), Sight::kOwnerStridePx,
                 [&](const Eigen::Vector2i& pixel, float rendered_m) {
                   const float error_m = std::abs(sight.DepthAt(pixel) - rendered_m);
                   if (error_m > kMatchSigmas * sight.Sigma(rendered_m)) return;
                   if (ChanceOf(pixel) <= kPlausible) return;
                   ++supporting;
                   if (IsAnothers(pixel)) {
                     ++taken;
                   } else {
                     sight.Give(pixel, owner_);
                   }
                 });
  return taken / std::max(supporting, 1.0);
}

void Evidence::Teach(const Pose& pose, ColourModel& colours) const {
  constexpr int kMarginCells = 6;
  const ColourImage* image = sight_.colour();
  if (image == nullptr) return;
  const Patch& rendering = Render(pose);
  const Window& window = rendering.window();
  std::vector<int> on_part;
  std::vector<int> around;
  for (int y = window.top - kMarginCells; y < window.bottom + kMarginCells; ++y) {
    for (int x = window.left - kMarginCells; x < window.right + kMarginCells; ++x) {
      const Eigen::Vector2i pixel(x * stride_px_, y * stride_px_);
      const Eigen::Vector2i shifted = pixel + whole_shift_px_;
      const int covered = CoveredAround(rendering, x, y);
      if ((covered != 0 && covered != 5) || !image->Contains(shifted.x(), shifted.y())) continue;
      const int bin = ColourModel::BinOf((*image)(shifted.x(), shifted.y()));
      if (IsAnothers(pixel) && colours.Chance(bin) > kPlausible) continue;  // One like it.
      if (covered == 0) {
        around.push_back(bin);
        continue;
      }
      const float rendered_m = 1 / *rendering.At(x, y);
      const float measured_m = sight_.DepthAt(pixel);
      const float sigmas = (measured_m - rendered_m) / sight_.Sigma(rendered_m);
      if (measured_m > 0 && sigmas < -kApartSigmas) around.push_back(bin);
      if (std::abs(sigmas) < 1) on_part.push_back(bin);
    }
  }
  colours.Learn(on_part, around);
}

}  // namespace skopos::algorithms
