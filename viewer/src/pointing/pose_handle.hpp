#pragma once

#include <memory>
#include <optional>

#include "skopos/core/frame.hpp"
#include "skopos/core/mesh.hpp"

namespace skopos::viewer {

// A part's pose as the mouse moves it over a frame. It turns about its centre.
class PoseHandle {
 public:
  struct Fit {
    double share = 0;  // Of the readings that it covers, those within 1 cm of its surface.
    double gap_m = 0;  // How far most readings are behind its surface.
  };

  PoseHandle(std::shared_ptr<const Mesh> mesh, const Pose& camera_from_part);

  const Pose& camera_from_part() const { return pose_; }
  const std::shared_ptr<const Mesh>& mesh() const { return mesh_; }
  Eigen::Vector3d centre() const { return pose_ * centre_in_part_; }

  // Across the image, at the same depth.
  void Slide(const Eigen::Vector2d& by_px, const Intrinsics& camera);

  // Along the line of sight.
  void Push(double by_m);

  // About the camera's axes.
  void Turn(const Eigen::Vector3d& rotation_rad);

  // Absent if it covers no reading.
  std::optional<Fit> Measure(const Frame& frame) const;

  // Pushes it until its surface lies on the readings.
  void Land(const Frame& frame);

 private:
  std::shared_ptr<const Mesh> mesh_;
  Eigen::Vector3d centre_in_part_;
  Pose pose_;
};

}  // namespace skopos::viewer
