#pragma once

#include <optional>
#include <string>

#include "panels/driving.hpp"
#include "play/player.hpp"
#include "window/widgets.hpp"

namespace skopos::viewer {

// The row on top: what is run, play, step, restart, speed, seed, the timeline, and saving.
class Toolbar {
 public:
  Toolbar(Player& player, Driving& driving) : player_(player), driving_(driving) {}

  // Returns whether the user wants the list of scenarios.
  bool Draw(const Status& status, const Area& area);

 private:
  void DrawTransport(const Status& status);
  void DrawSpeed();
  void DrawSeed(const Status& status);
  void DrawTimeline(const Status& status, float width);
  void DrawSave(const Status& status);

  Player& player_;
  Driving& driving_;
  float right_width_ = 0;  // Of the buttons after the timeline, as last drawn.
  std::string file_;
};

}  // namespace skopos::viewer
