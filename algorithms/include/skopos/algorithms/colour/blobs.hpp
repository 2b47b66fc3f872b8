#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "skopos/core/image.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/part.hpp"

namespace skopos::algorithms {

// Where a part's colour is in an image. The subject is the part's name.
struct Blob {
  static constexpr std::string_view kTypeName = "blob";

  Eigen::Vector2d centre_px = Eigen::Vector2d::Zero();  // Of the largest region.
  double confidence = 0;                                // From 0, if there is no region, to 1.
  std::vector<Eigen::Vector2d> outline_px;

  // Non-zero at every pixel of that colour, in any region. A detector may leave it null.
  std::shared_ptr<const Image<std::uint8_t>> mask;
};

struct BlobOptions {
  double hue_tolerance_deg = 15;
  double min_saturation_share = 0.55;
  double min_value = 0.12;
  int cleaning_px = 4;
  double full_area_px = 100;

  void Declare(OptionSet& options);
};

// The part's own `hsv`, or else a range about its `colour` that allows for shading.
std::optional<HsvRange> ColourRangeOf(const BlobOptions& options, const Part& part);

// One blob for each range (Hadfield 2017, section 3.2).
std::vector<Blob> FindBlobs(const BlobOptions& options, const ColourImage& image,
                            std::span<const HsvRange> ranges);

}  // namespace skopos::algorithms
