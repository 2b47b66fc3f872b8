#pragma once

#include <Eigen/Core>
#include <array>
#include <string>
#include <vector>

#include "skopos/core/camera.hpp"
#include "skopos/core/image.hpp"
#include "skopos/core/options.hpp"

// Printed ArUco markers of the dictionary 4x4_250.
namespace skopos::algorithms {

struct MarkerOptions {
  double min_side_px = 14;
  int min_contrast = 30;

  void Declare(OptionSet& options);
};

struct SeenMarker {
  int id = 0;
  std::array<Eigen::Vector2d, 4> corners_px;  // In order round it, from any of them.

  // Times the side of the black square, this is where the marker's centre is.
  Eigen::Vector3d centre_in_camera_sides = Eigen::Vector3d::Zero();
};

std::vector<SeenMarker> FindMarkers(const ColourImage& image, const Intrinsics& intrinsics,
                                    const MarkerOptions& options = {});

// The data of an SVG path that fills a marker's black cells, each of side 1.
std::string MarkerPath(int id);

// An SVG page that prints one marker at its true size: A4, or larger if the marker needs it.
std::string MarkerSheet(int id, double size_m);

}  // namespace skopos::algorithms
