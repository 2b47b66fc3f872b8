#pragma once

#include <memory>
#include <optional>
#include <string>

#include "play/player.hpp"

namespace skopos::viewer {

// The mouse over the first camera's colour or depth.
struct Pointer {
  Eigen::Vector2d pixel = Eigen::Vector2d::Zero();  // (0, 0) is the middle of the first.
  Eigen::Vector2d moved_px = Eigen::Vector2d::Zero();
  bool is_left_down = false;  // Each only if it went down on the picture.
  bool is_right_down = false;
  bool is_shift_down = false;
  double wheel = 0;
};

// A way to set something by pointing at the picture.
class Tool {
 public:
  virtual ~Tool() = default;

  // Called at each drawing while the mouse is on the picture or drags from it.
  virtual void Use(const Pointer& pointer, const Frame& frame) = 0;

  virtual std::string Hint() const = 0;

  // What it shows on the picture, and the colours that stand out there.
  virtual std::shared_ptr<const Drawing> drawing() const { return nullptr; }
  virtual std::shared_ptr<const HsvRange> highlight() const { return nullptr; }

  virtual bool takes_wheel() const { return false; }
};

// Sets parts.NAME.hsv.
std::unique_ptr<Tool> MakeColourTool(const Part& part, Player& player);

// Sets parts.NAME.initial_pose. The frame must have intrinsics.
std::unique_ptr<Tool> MakePoseTool(const Part& part, const Frame& frame, Player& player);

// Sets a stage's option `box` to [x, y, w, h], in pixels counted from 1.
std::unique_ptr<Tool> MakeBoxTool(const std::string& stage, Player& player);

}  // namespace skopos::viewer
