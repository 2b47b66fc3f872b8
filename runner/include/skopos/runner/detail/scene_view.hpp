#pragma once

#include <span>
#include <vector>

#include "skopos/runner/detail/painting.hpp"
#include "skopos/runner/detail/snapshot.hpp"

// The scene in three dimensions, drawn by the processor: it looks the same in a window with no
// graphics card and in a video.
namespace skopos::runner {

// An eye that circles a point of the scene.
struct Orbit {
  Eigen::Vector3d target = Eigen::Vector3d::Zero();
  double distance_m = 3;
  double heading_rad = 0;  // Where it looks, from the x axis.
  double dip_rad = 0.5;    // Below the horizon.

  Pose SceneFromEye() const;
  double GridStep() const;  // In metres: a power of ten that suits the distance.
  static Intrinsics Lens(int width, int height);

  bool operator==(const Orbit&) const = default;
};

// Chooses an orbit that shows all that has mattered so far.
class Framing {
 public:
  void Include(const Snapshot& snapshot);
  Orbit Fit(double width_over_height) const;

 private:
  Eigen::AlignedBox3d bounds_;
  double heading_rad_ = ToRadians(90);
  double dip_rad_ = ToRadians(52);
  bool has_seen_frame_ = false;
};

// Paints the ground, point clouds, bodies and points. Projector::InScene gives the rest.
class ScenePainter {
 public:
  // Each camera in `clouds` gives a point for each depth reading.
  ColourImage Paint(std::span<const Layer> layers, std::span<const CameraView> clouds,
                    const Orbit& orbit, const Intrinsics& lens);

 private:
  struct Canvas;
  struct Rays {
    Intrinsics camera;
    std::vector<Eigen::Vector2f> at_unit_depth;
  };

  const std::vector<Eigen::Vector2f>& RaysOf(const Intrinsics& camera);
  void PaintCloud(const CameraView& view, Canvas& canvas);

  std::vector<Rays> rays_;
  DepthColours depth_colours_;
};

}  // namespace skopos::runner
