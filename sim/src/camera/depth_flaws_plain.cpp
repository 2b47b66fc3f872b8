#include <algorithm>
#include <cmath>
#include <limits>

#include "camera/depth_flaws.hpp"
#include "camera/noise.hpp"

namespace skopos::sim {
namespace {

float Slope(float before, float here, float after) {
  return std::abs(here - before) < std::abs(after - here) ? here - before : after - here;
}

// On a plane, inverse depth is the dot product of the ray with a multiple of the normal. Not a
// number where nothing is around.
float CosineOfSlant(const DepthFlaws& flaws, const Image<float>& lit, int x, int y) {
  y = flaws.InnerRow(y);
  const float own = lit(x, y);
  const Eigen::Vector3f ray((static_cast<float>(x) - flaws.cx) / flaws.fx,
                            (static_cast<float>(y) - flaws.cy) / flaws.fy, 1);
  Eigen::Vector3f normal(flaws.fx * Slope(x > 0 ? lit(x - 1, y) : 0, own, lit(x + 1, y)),
                         flaws.fy * Slope(lit(x, y - 1), own, lit(x, y + 1)), 0);
  normal.z() = own - normal.dot(ray);
  return own / std::sqrt(normal.squaredNorm() * ray.squaredNorm());
}

float MeasurePixel(const DepthFlaws& flaws, const Image<float>& lit, const DepthRow& row, int x) {
  const auto noise = [&](NoiseByte byte) { return ByteOf(row.fresh[x], byte) - flaws.noise_mean; };
  const float luck = ByteOf(row.fresh[x], kDropout);
  const float grazing =
      flaws.grazing_at_zero + flaws.grazing_per_cosine * CosineOfSlant(flaws, lit, x, row.y);
  if (luck < flaws.dropout_below || luck < grazing) return 0;

  // Near an edge a pixel takes the front, the back or a blank, and never a blend of them.
  const auto jittered = [&](int place, NoiseByte byte, int side) {
    const auto step = static_cast<int>(std::lrint(noise(byte) * flaws.edge_noise_px));
    return std::clamp(place + step, 0, side - 1);
  };
  const float neighbour =
      lit(jittered(x, kEdgeX, flaws.width), jittered(row.y, kEdgeY, flaws.height));
  const float own = lit(x, row.y);
  const float seen = std::abs(neighbour - own) > flaws.edge_step ? neighbour : own;
  if (seen == 0) return 0;

  const float noisy = seen + noise(kAxial) * flaws.fresh_noise +
                      (ByteOf(row.fixed[x], kAxial) - flaws.noise_mean) * flaws.fixed_noise;
  return noisy >= flaws.min_inverse_depth && noisy <= flaws.max_inverse_depth ? noisy : 0;
}

}  // namespace

// The projector is to the right, so a point is lit if all that the camera sees to the right of it
// is to the right of it for the projector too.
void CastProjectorShadowPlainly(const DepthFlaws& flaws, float* row, float* /*scratch*/) {
  float least = std::numeric_limits<float>::max();
  for (int x = flaws.width - 1; x >= 0; --x) {
    const float projector_column = static_cast<float>(x) - flaws.shadow_px_m * row[x];
    if (projector_column >= least) row[x] = 0;
    least = std::min(least, projector_column);
  }
}

void MeasurePlainly(const DepthFlaws& flaws, const Image<float>& lit, const DepthRow& row) {
  for (int x = 0; x < flaws.width; ++x) {
    row.measured[x] = x < flaws.live_width ? MeasurePixel(flaws, lit, row, x) : 0;
  }
}

void ToCodesPlainly(const float* inverse_depths, int count, const KinectCodeModel& model,
                    std::uint16_t* codes) {
  std::transform(inverse_depths, inverse_depths + count, codes, [&](float inverse_depth) {
    const double code = model.offset - model.scale_m * inverse_depth;
    return inverse_depth > 0 && code >= 0 ? static_cast<std::uint16_t>(std::lrint(code))
                                          : KinectCodeModel::kNoReading;
  });
}

}  // namespace skopos::sim
