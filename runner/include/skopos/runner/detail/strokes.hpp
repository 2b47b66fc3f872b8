#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "skopos/runner/detail/snapshot.hpp"

namespace skopos::runner {

// Drawings as they lie on a picture, in its pixels, with (0, 0) at its top left corner.
struct Strokes {
  struct Run {
    std::vector<Eigen::Vector2f> points;
    Rgb colour;
    bool is_faint = false;  // As truth and givens are.
  };
  struct Label {
    std::string text;
    Eigen::Vector2f at;
    Rgb colour;
    bool is_faint = false;
  };

  std::vector<Run> lines;
  std::vector<Run> dots;
  std::vector<Label> labels;

  // Moves each label from the point that it names to the top left corner of a free place nearby,
  // for letters of this height. One that finds no room is dropped.
  void PlaceLabels(float letter_px);
};

// Turns Drawings into Strokes, with bodies as outlines. It remembers the edges of meshes.
class Projector {
 public:
  // What shows in one of the cameras' frames, when that is enlarged by `scale`.
  Strokes OverFrame(std::span<const Layer> layers, const CameraView& view, bool is_first_camera,
                    double scale);

  // The marks of a drawing that has a picture of its own.
  Strokes OverOwnImage(const Drawing& drawing, double scale);

  // The lines, outlines and labels of the scene, as seen from anywhere.
  Strokes InScene(std::span<const Layer> layers, const Intrinsics& lens,
                  const Pose& scene_from_eye);

 private:
  class Pen;

  struct Edge {
    Eigen::Vector3d from;
    Eigen::Vector3d to;
    Eigen::Vector3d normal;
    std::optional<Eigen::Vector3d> other_normal;
  };
  struct Edges {
    std::weak_ptr<const Mesh> mesh;
    std::vector<Edge> edges;
  };

  const std::vector<Edge>& EdgesOf(const std::shared_ptr<const Mesh>& mesh);
  void Outline(const Drawing& drawing, Pen& pen);

  std::map<const Mesh*, Edges> edges_;
};

}  // namespace skopos::runner
