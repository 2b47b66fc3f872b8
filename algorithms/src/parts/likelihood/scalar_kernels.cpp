#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "parts/likelihood/kernels.hpp"

namespace skopos::algorithms {
namespace {

using Corners = std::array<Eigen::Vector3f, Surface::kCorners>;  // Each x, y and inverse depth.

// The first whole number from `value` on, kept within [0, limit].
int FirstPixel(float value, int limit) {
  const float inside = std::clamp(value, 0.0F, static_cast<float>(limit));
  const int whole = static_cast<int>(inside);
  return static_cast<float>(whole) < inside ? whole + 1 : whole;
}

// Scan conversion: the edges that run down bound each row on the left, the others on the right.
void DrawFace(const Corners& corners, std::vector<std::array<float, 2>>& spans, Patch& patch) {
  const Eigen::Vector3f normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  if (normal.z() > -kMinFaceArea) return;
  const float per_x = -normal.x() / normal.z();
  const float per_y = -normal.y() / normal.z();
  const float at_origin = corners[0].z() - per_x * corners[0].x() - per_y * corners[0].y();

  const Window& window = patch.window();
  int top = window.height();
  int bottom = 0;
  for (int i = 0; i < Surface::kCorners; ++i) {
    const Eigen::Vector3f& from = corners[i];
    const Eigen::Vector3f& to = corners[(i + 1) % Surface::kCorners];
    const int first = FirstPixel(std::min(from.y(), to.y()), window.height());
    const int end = FirstPixel(std::max(from.y(), to.y()), window.height());
    if (first == end) continue;
    const float slope = (to.x() - from.x()) / (to.y() - from.y());
    const int side = to.y() > from.y() ? 0 : 1;
    for (int y = first; y < end; ++y) {
      spans[y][side] = from.x() + slope * (static_cast<float>(y) - from.y());
    }
    top = std::min(top, first);
    bottom = std::max(bottom, end);
  }
  for (int y = top; y < bottom; ++y) {
    float* row = patch.At(window.left, window.top + y);
    const float at_row = at_origin + per_y * static_cast<float>(y);
    const int end = FirstPixel(spans[y][1], window.width());
    for (int x = FirstPixel(spans[y][0], window.width()); x < end; ++x) {
      row[x * kBandRows] = std::max(row[x * kBandRows], at_row + per_x * static_cast<float>(x));
    }
  }
}

void Render(const Surface& surface, const Projection& projection, Patch& inverse_depth) {
  thread_local std::vector<Eigen::Vector3f> projected;
  thread_local std::vector<std::array<float, 2>> spans;
  projected.clear();
  spans.resize(inverse_depth.window().height());
  for (const Eigen::Vector3f& vertex : surface.vertices) {
    const Eigen::Vector3f point = projection * vertex.homogeneous();
    projected.emplace_back(Eigen::Vector3f(point.x(), point.y(), 1) * (1 / point.z()));
  }
  for (const auto& [a, b, c, d] : surface.faces) {
    DrawFace({projected[a], projected[b], projected[c], projected[d]}, spans, inverse_depth);
  }
}

struct Densities {
  float visible;
  float occluded;
};

// See PixelModel.
Densities DensitiesAt(const PixelModel& model, float rendered_m, float measured_m,
                      float sharpness_per_m, float tail) {
  constexpr float kSaturated = 5.5F;  // Beyond this t, exp and erf have reached their limits.
  const float t = (rendered_m - measured_m) * sharpness_per_m;
  if (t < -kSaturated) return {tail, tail};
  const float nearer = (1 - tail) / (1 - std::exp(-model.lambda_per_m * rendered_m));
  if (t > kSaturated) return {tail, tail + nearer};
  const float shift = model.lambda_per_m * model.Sigma(measured_m) / std::numbers::sqrt2_v<float>;
  return {tail * (1 + model.peak_m * sharpness_per_m * std::exp(-t * t)),
          tail + nearer * (1 + std::erf(t + shift)) / 2};
}

double Score(const Observation& observation, const Patch& inverse_depth, const Patch& old_occlusion,
             Patch& occlusion) {
  const Window& window = inverse_depth.window();
  occlusion.ResetFrom(window, old_occlusion, observation.drift().decay());
  const PixelModel model = observation.model();
  const float unseen = observation.drift().unseen();
  double logarithm = 0;
  double product = 1;  // Of the latest pixels: one logarithm serves many.
  for (int y = window.top; y < window.bottom; y += kBandRows) {
    const float* rendered = inverse_depth.At(window.left, y);
    const float* measured = observation.depth_m().At(window.left, y);
    const float* sharpness = observation.sharpness_per_m().At(window.left, y);
    const float* tail = observation.tail().At(window.left, y);
    const float* odds = observation.odds().At(window.left, y);
    float* excess = occlusion.At(window.left, y);
    for (int i = 0; i < window.width() * kBandRows; ++i) {
      if (rendered[i] <= 0) continue;
      const Densities p = DensitiesAt(model, 1 / rendered[i], measured[i], sharpness[i], tail[i]);
      const float prior = std::clamp(unseen + excess[i], kLeastDoubt, 1 - kLeastDoubt);
      const float ratio = (1 - prior) * p.visible * odds[i] + prior * p.occluded;
      excess[i] = prior * p.occluded / ratio - unseen;
      product *= ratio;
      if (product < 1e-250 || product > 1e250) logarithm += std::log(std::exchange(product, 1));
    }
  }
  return logarithm + std::log(product);
}

}  // namespace

LikelihoodKernels ScalarKernels() { return {&Render, &Score}; }

}  // namespace skopos::algorithms
