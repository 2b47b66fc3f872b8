#pragma once

#include <Eigen/Core>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/camera.hpp"
#include "skopos/core/image.hpp"

// Calibrating a camera from a printed grid of ArUco markers.
namespace skopos::algorithms {

// An A4 page as SVG. The size at which it is printed does not matter.
std::string BoardSheet();

// The pixel at the centre of each of the board's markers that shows, by the marker's id. Centres,
// unlike corners, do not move when blur makes a black square look smaller.
using BoardView = std::map<int, Eigen::Vector2d>;

// Absent unless enough of the board shows.
std::optional<BoardView> FindBoard(const ColourImage& image);

// How far the markers that both views have are apart, on average; infinite if there are none.
double DistancePx(const BoardView& a, const BoardView& b);

struct BoardCalibration {
  Intrinsics intrinsics;      // With k1, k2, p1 and p2.
  double error_px = 0;        // The RMS distance of the centres from where they should be.
  double focal_sigma_px = 0;  // Standard deviations, taking those errors for independent.
  double centre_sigma_px = 0;
  double covered_share = 0;  // Of the image. Elsewhere the lens model is a guess.
};

// Fits the camera and each view's pose together (Zhang 2000). Throws InputError, saying how to hold
// the board, if the views do not fix the camera.
BoardCalibration CalibrateFromBoard(const std::vector<BoardView>& views, int width, int height);

}  // namespace skopos::algorithms
