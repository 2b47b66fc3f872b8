#pragma once

#include <algorithm>
#include <cstdint>

#include "camera/camera_options.hpp"
#include "skopos/core/image.hpp"

// What a structured-light sensor makes of flawless depth. All of it works in inverse depth, in
// which disparity and codes are linear, and in which 0 means no reading. Rows are PaddedWidth long.
namespace skopos::sim {

// DepthOptions in the terms of the loops. Noise is counted in the raw units of Blotches.
struct DepthFlaws {
  DepthFlaws(const DepthOptions& options, const Intrinsics& pinhole, double code_scale_m);

  // The top and bottom rows take their slant from the rows next to them.
  int InnerRow(int y) const { return std::clamp(y, 1, height - 2); }

  int width;
  int height;
  int live_width;  // Without the blank columns.
  float fx;
  float fy;
  float cx;
  float cy;

  float shadow_px_m;  // Times inverse depth, the shift from camera to projector.
  float min_inverse_depth;
  float max_inverse_depth;

  float noise_mean;
  float fresh_noise;
  float fixed_noise;
  float edge_noise_px;
  float edge_step;  // A smaller difference between neighbours is a slope, not an edge.

  // A pixel drops out if its noise is below the first, or below the line of the other two in the
  // cosine of its surface's slant.
  float dropout_below;
  float grazing_at_zero;
  float grazing_per_cosine;
};

// The bytes of a fresh row of Blotches; a fixed row uses only the first.
enum NoiseByte { kAxial, kEdgeX, kEdgeY, kDropout };

// One row on its way through the sensor.
struct DepthRow {
  int y;
  const std::uint32_t* fresh;
  const std::uint32_t* fixed;
  float* measured;
};

// Blanks what the projector cannot light.
void CastProjectorShadow(const DepthFlaws& flaws, float* row, float* scratch);
void CastProjectorShadowPlainly(const DepthFlaws& flaws, float* row, float* scratch);

// Adds drop-outs, ragged edges, noise and the limits of range to one row of what is lit.
void Measure(const DepthFlaws& flaws, const Image<float>& lit, const DepthRow& row);
void MeasurePlainly(const DepthFlaws& flaws, const Image<float>& lit, const DepthRow& row);

// Rounds to whole codes.
void ToCodes(const float* inverse_depths, int count, const KinectCodeModel& model,
             std::uint16_t* codes);
void ToCodesPlainly(const float* inverse_depths, int count, const KinectCodeModel& model,
                    std::uint16_t* codes);

}  // namespace skopos::sim
