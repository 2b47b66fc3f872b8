#pragma once

#include <span>

#include "play/status.hpp"
#include "pointing/tools.hpp"
#include "skopos/runner/detail/strokes.hpp"
#include "window/widgets.hpp"

namespace skopos::viewer {

// What the pictures are to show at one drawing.
struct Showing {
  const Status& status;
  std::span<const runner::Layer> layers;
  bool shows_cloud = true;
  Tool* tool = nullptr;
  runner::Projector& projector;
};

// One picture.
class Pane {
 public:
  virtual ~Pane() = default;

  // Its surface is ImGui's last item, and covers the area.
  virtual void Draw(const Showing& showing, const Area& area) = 0;
};

// The colour or the depth of a camera, a stage's own picture, and the scene in three dimensions.
std::unique_ptr<Pane> MakeCameraPane(std::string camera, bool is_depth);
std::unique_ptr<Pane> MakeDrawingPane(std::string group, std::string name);
std::unique_ptr<Pane> MakeScenePane();

// Over the large picture: what the tool wants of the user, or else the stages' words for them.
void DrawWords(const Showing& showing, const Area& area, bool is_alone);

void DrawStrokes(runner::Strokes strokes, ImVec2 origin, bool is_small);

}  // namespace skopos::viewer
