#include "parts/hybrid/edges.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace skopos::algorithms {
namespace {

constexpr int kMaxSteps = 6;  // Each way; a longer reach takes longer steps.
constexpr int kFlank = 3;     // The samples on each side that show a step.
constexpr float kLeastContrast = 0.4F;
constexpr float kClearPx = 2.5F;  // From an edge to where depth is sure to be of one side.

// The offset of the clearest fall in `inside`, which gives a number from 0 to 1 for an offset.
template <class Inside>
std::optional<float> FindFall(float reach_px, const Inside& inside) {
  const float step_px = std::max(1.0F, reach_px / kMaxSteps);
  const int steps = std::min(kMaxSteps, static_cast<int>(std::ceil(reach_px / step_px)));
  const int half = steps + kFlank;
  std::array<float, 2 * (kMaxSteps + kFlank) + 1> sums;
  sums[0] = 0;
  for (int i = 0; i < 2 * half; ++i) {
    sums[i + 1] = sums[i] + inside((static_cast<float>(i - half) + 0.5F) * step_px);
  }
  std::optional<float> best;
  float best_merit = 0;
  for (int step = -steps; step <= steps; ++step) {
    const int i = half + step;
    const float contrast = (2 * sums[i] - sums[i - kFlank] - sums[i + kFlank]) / kFlank;
    const float merit = contrast - 0.03F * static_cast<float>(std::abs(step));
    if (contrast < kLeastContrast || merit <= best_merit) continue;
    best = static_cast<float>(step) * step_px;
    best_merit = merit;
  }
  return best;
}

Eigen::Vector3f Interpolated(const ColourImage& image, const Eigen::Vector2f& place) {
  const float x = std::clamp(place.x(), 0.0F, static_cast<float>(image.width() - 1));
  const float y = std::clamp(place.y(), 0.0F, static_cast<float>(image.height() - 1));
  const int left = static_cast<int>(x);
  const int top = static_cast<int>(y);
  const auto row = [&](int at) -> Eigen::Vector3f {
    const Rgb a = image(left, at);
    const Rgb b = image(std::min(left + 1, image.width() - 1), at);
    const float share = x - static_cast<float>(left);
    return (1 - share) * Eigen::Vector3f(a.r, a.g, a.b) + share * Eigen::Vector3f(b.r, b.g, b.b);
  };
  const float share = y - static_cast<float>(top);
  return (1 - share) * row(top) + share * row(std::min(top + 1, image.height() - 1));
}

// Pixels at an edge are blends of its two sides, which a histogram takes for either. The shares in
// those blends add up to how far the edge is from `place`.
float Sharpen(const ColourImage& image, const Eigen::Vector2f& place,
              const Eigen::Vector2f& normal) {
  constexpr float kLeastDifference = 20;
  const Eigen::Vector3f outside = Interpolated(image, place + 2 * normal);
  const Eigen::Vector3f difference = Interpolated(image, place - 2 * normal) - outside;
  if (difference.norm() < kLeastDifference) return 0;
  float offset_px = -1.5F;
  for (const float out_px : {-1.0F, 0.0F, 1.0F}) {
    const Eigen::Vector3f blend = Interpolated(image, place + out_px * normal) - outside;
    offset_px += std::clamp(blend.dot(difference) / difference.squaredNorm(), 0.0F, 1.0F);
  }
  return offset_px;
}

// Whether what lies just inside an edge can be this part.
bool IsOwn(const Evidence& evidence, const ContourPoint& contour, float offset_px, float reach_px) {
  const Sight& sight = evidence.sight();
  const Eigen::Vector2i pixel = contour.At(offset_px - kClearPx);
  if (evidence.IsAnothers(pixel)) return false;
  const float measured_m = sight.DepthAt(pixel);
  const float depth_m = contour.position.z();
  const float slack_m = Evidence::kApartSigmas * sight.Sigma(depth_m) +
                        (reach_px + 2 * kClearPx) * depth_m / sight.focal_px();
  return measured_m == 0 || std::abs(measured_m - depth_m) < slack_m;
}

bool IsCovered(const Evidence& evidence, const ContourPoint& contour, float offset_px) {
  const Sight& sight = evidence.sight();
  const Eigen::Vector2i pixel = contour.At(offset_px + kClearPx);
  if (!sight.depth().Contains(pixel.x(), pixel.y())) return true;
  const float measured_m = sight.DepthAt(pixel);
  return measured_m > 0 && measured_m < contour.position.z() - sight.Sigma(measured_m) &&
         !sight.IsTable(pixel, measured_m);
}

std::optional<Edge> FindColourEdge(const Evidence& evidence, const ContourPoint& contour,
                                   const Eigen::Vector2f& shift_px, float reach_px) {
  if (!evidence.has_colour()) return std::nullopt;
  const Eigen::Vector2f middle = contour.pixel + shift_px;
  std::optional<float> offset_px = FindFall(reach_px, [&](float out_px) {
    return evidence.ChanceAt(Rounded(middle + out_px * contour.normal));
  });
  if (!offset_px || !IsOwn(evidence, contour, *offset_px, reach_px)) return std::nullopt;
  if (reach_px <= kMaxSteps) {
    *offset_px +=
        Sharpen(*evidence.sight().colour(), middle + *offset_px * contour.normal, contour.normal);
  }
  return Edge{*offset_px, true, IsCovered(evidence, contour, *offset_px)};
}

std::optional<Edge> FindDepthEdge(const Evidence& evidence, const ContourPoint& contour,
                                  float reach_px) {
  const Sight& sight = evidence.sight();
  const float depth_m = contour.position.z();
  const float gap_m = Evidence::kApartSigmas * sight.Sigma(depth_m);
  const float beyond_m = depth_m + gap_m + reach_px * depth_m / sight.focal_px() / 2;
  const std::optional<float> offset_px = FindFall(reach_px, [&](float out_px) {
    const float measured_m = sight.DepthAt(contour.At(out_px));
    if (measured_m == 0) return 0.2F;  // Most likely the part's own shadow.
    return measured_m < beyond_m ? 1.0F : 0.0F;
  });
  if (!offset_px || !IsOwn(evidence, contour, *offset_px, reach_px)) return std::nullopt;
  const Eigen::Vector2i inside = contour.At(*offset_px - 1.5F);
  const Eigen::Vector2i outside = contour.At(*offset_px + 1.5F);
  const float inside_m = sight.DepthAt(inside);
  const float outside_m = sight.DepthAt(outside);
  const bool is_step = outside_m == 0 || outside_m > inside_m + gap_m;
  if (!is_step || inside_m == 0 || evidence.IsExplained(inside, inside_m) ||
      evidence.ChanceOf(contour.At(*offset_px - kClearPx)) <= Evidence::kPlausible) {
    return std::nullopt;
  }
  // A blank of the part's colour is the shadow that something else casts on it.
  const bool is_shaded =
      outside_m == 0 && evidence.ChanceOf(contour.At(*offset_px + kClearPx)) > Evidence::kUnknown;
  return Edge{*offset_px, false, is_shaded || IsCovered(evidence, contour, *offset_px)};
}

bool Spills(const Evidence& evidence, const ContourPoint& contour) {
  const Sight& sight = evidence.sight();
  const float depth_m = contour.position.z();
  const float sigma_px = sight.Sigma(depth_m) * sight.focal_px() / depth_m;
  return std::ranges::all_of(std::array{1.0F, 2.0F}, [&](float sigmas) {
    const Eigen::Vector2i pixel = contour.At(sigmas * sigma_px + 0.5F);
    const float measured_m = sight.DepthAt(pixel);
    return std::abs(measured_m - depth_m) < (2 + sigmas) * sight.Sigma(depth_m) &&
           !evidence.IsExplained(pixel, measured_m) &&
           evidence.ChanceOf(pixel) >= Evidence::kUnknown;
  });
}

}  // namespace

std::optional<Edge> FindEdge(const Evidence& evidence, const ContourPoint& contour,
                             const Eigen::Vector2f& colour_shift_px, float reach_px) {
  // Colour is the sharper, unless the part has moved far between the two images.
  constexpr float kFarPx = 3;
  std::optional<Edge> edge;
  if (evidence.colour_shift_px().norm() > kFarPx) edge = FindDepthEdge(evidence, contour, reach_px);
  if (!edge) edge = FindColourEdge(evidence, contour, colour_shift_px, reach_px);
  return edge ? edge : FindDepthEdge(evidence, contour, reach_px);
}

OutlineAgreement InspectOutline(const Evidence& evidence, const Pose& pose) {
  constexpr int kLines = 60;
  const Sight& sight = evidence.sight();
  const Aspect aspect(evidence, pose, 0, kLines);
  const Eigen::Isometry3f camera_from_part = pose.cast<float>();
  OutlineAgreement agreement;
  for (const RimPoint& rim : aspect.rim) {
    const ContourPoint contour(sight, camera_from_part, rim);
    const float depth_m = contour.position.z();
    const float near_px = std::max(2.0F, sight.Sigma(depth_m) * sight.focal_px() / depth_m);
    const auto edge = FindEdge(evidence, contour, evidence.colour_shift_px(), near_px + 1);
    const double share = 1.0 / static_cast<double>(aspect.rim.size());
    if (edge && !edge->is_covered && std::abs(edge->offset_px) < near_px) agreement.edged += share;
    if (Spills(evidence, contour)) agreement.spilled += share;
  }
  return agreement;
}

}  // namespace skopos::algorithms
