#pragma once

#include <Eigen/Core>
#include <optional>
#include <string_view>

#include "skopos/core/camera.hpp"
#include "skopos/core/image.hpp"
#include "skopos/core/options.hpp"

namespace skopos::algorithms {

// The plane of the table top, in the camera frame.
struct Table {
  static constexpr std::string_view kTypeName = "table";

  Eigen::Vector3d up = -Eigen::Vector3d::UnitY();  // Of unit length, on the camera's side.
  double camera_height_m = 0;

  double HeightOf(const Eigen::Vector3d& point_in_camera) const {
    return up.dot(point_in_camera) + camera_height_m;
  }
};

struct TableOptions {
  double max_slope_m_per_px = 0.01;
  double edge_margin_px = 10;
  double tolerance_m = 0.008;
  double min_share = 0.02;

  void Declare(OptionSet& options);
};

// The main plane of the largest smooth region (Hadfield 2017, appendix A), if there is one.
std::optional<Table> FindTable(const TableOptions& options, const DepthImage& depth,
                               const Intrinsics& camera);

}  // namespace skopos::algorithms
