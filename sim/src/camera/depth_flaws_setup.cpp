#include <cmath>
#include <numbers>

#include "camera/blotches.hpp"
#include "camera/depth_flaws.hpp"
#include "skopos/core/pose.hpp"

namespace skopos::sim {
namespace {

constexpr double kEdgeStepCodes = 4;

// At the two ends of the grazing ramp, noise must lie this far from its mean to decide otherwise.
constexpr double kRampSigmas = 2.3;

// The value that a standard normal stays below with that probability.
double NormalQuantile(double probability) {
  double low = -50;
  double high = 50;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (low + high) / 2;
    (std::erfc(-middle / std::numbers::sqrt2) / 2 < probability ? low : high) = middle;
  }
  return low;
}

}  // namespace

DepthFlaws::DepthFlaws(const DepthOptions& options, const Intrinsics& pinhole, double code_scale_m)
    : width(pinhole.width),
      height(pinhole.height),
      live_width(std::max(0, pinhole.width - options.blank_columns)),
      fx(static_cast<float>(pinhole.fx)),
      fy(static_cast<float>(pinhole.fy)),
      cx(static_cast<float>(pinhole.cx)),
      cy(static_cast<float>(pinhole.cy)),
      shadow_px_m(static_cast<float>(pinhole.fx * options.projector_offset_m)),
      min_inverse_depth(static_cast<float>(1 / options.range_m[1])),
      max_inverse_depth(static_cast<float>(1 / options.range_m[0])),
      noise_mean(Blotches::Mean(options.window_px)),
      edge_step(static_cast<float>(kEdgeStepCodes / code_scale_m)) {
  const double sigma = Blotches::Sigma(options.window_px);
  const double axial = options.noise_codes / code_scale_m / sigma;
  fresh_noise = static_cast<float>(axial * std::sqrt(1 - options.fixed_noise_share));
  fixed_noise = static_cast<float>(axial * std::sqrt(options.fixed_noise_share));
  edge_noise_px = static_cast<float>(options.edge_noise_px / sigma);
  dropout_below = static_cast<float>(noise_mean + sigma * NormalQuantile(options.dropout_share));

  const double first = std::cos(ToRadians(options.grazing_deg[0]));
  const double last = std::cos(ToRadians(options.grazing_deg[1]));
  const double per_cosine = -2 * kRampSigmas * sigma / std::max(first - last, 1e-3);
  const bool grazes = options.grazing_deg[0] < 90;
  grazing_per_cosine = grazes ? static_cast<float>(per_cosine) : 0;
  grazing_at_zero = grazes ? static_cast<float>(noise_mean - per_cosine * (first + last) / 2) : 0;
}

}  // namespace skopos::sim
