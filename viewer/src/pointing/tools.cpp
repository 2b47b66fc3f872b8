#include "pointing/tools.hpp"

#include <fmt/format.h>

#include <utility>

#include "pointing/colour_pick.hpp"
#include "pointing/pose_handle.hpp"

namespace skopos::viewer {
namespace {

constexpr Rgb kHandleColour = {255, 110, 255};

Eigen::Vector2i NearestPixel(const Eigen::Vector2d& pixel, const Frame& frame) {
  const Eigen::Array2i size = frame.colour
                                  ? Eigen::Array2i(frame.colour->width(), frame.colour->height())
                                  : Eigen::Array2i(frame.depth->width(), frame.depth->height());
  return pixel.array().round().max(0).min((size - 1).cast<double>()).cast<int>();
}

class ColourTool : public Tool {
 public:
  ColourTool(const Part& part, Player& player) : name_(part.name), player_(player) {}

  void Use(const Pointer& pointer, const Frame& frame) override {
    const bool is_click = !std::exchange(was_down_, pointer.is_left_down) && pointer.is_left_down;
    if (!is_click || !frame.colour) return;
    const Eigen::Vector2i pixel = NearestPixel(pointer.pixel, frame);
    range_ = std::make_shared<const HsvRange>(LearnColour(frame, pixel.x(), pixel.y()));
    player_.Set(fmt::format("parts.{}.hsv", name_), WriteOptions(*range_));
  }

  std::string Hint() const override {
    return range_ ? fmt::format("What is lit counts as {}. Click again to try another spot", name_)
                  : fmt::format("Click on {}", name_);
  }

  std::shared_ptr<const HsvRange> highlight() const override { return range_; }

 private:
  std::string name_;
  Player& player_;
  bool was_down_ = false;
  std::shared_ptr<const HsvRange> range_;
};

class PoseTool : public Tool {
 public:
  PoseTool(const Part& part, const Frame& frame, Player& player)
      : name_(part.name),
        player_(player),
        handle_(part.shape.mesh,
                part.initial_pose.value_or(
                    MakePose(Eigen::Vector3d::Zero(),
                             Eigen::Quaterniond(RotationFromVector({ToRadians(110), 0, 0}))))) {
    if (!part.initial_pose) handle_.Land(frame);
    Show(frame);
  }

  void Use(const Pointer& pointer, const Frame& frame) override {
    if (!frame.intrinsics) return;
    const Pose before = handle_.camera_from_part();
    const Eigen::Vector2d turn_rad = 5 * pointer.moved_px / frame.intrinsics->width;
    if (pointer.is_left_down && !pointer.moved_px.isZero()) {
      handle_.Slide(pointer.moved_px, *frame.intrinsics);
      if (!pointer.is_shift_down) handle_.Land(frame);
    } else if (pointer.is_right_down && !pointer.moved_px.isZero()) {
      handle_.Turn(pointer.is_shift_down ? Eigen::Vector3d(0, 0, turn_rad.x())
                                         : Eigen::Vector3d(turn_rad.y(), -turn_rad.x(), 0));
    }
    if (pointer.wheel != 0) handle_.Push(0.005 * pointer.wheel);

    if (handle_.camera_from_part().matrix() != before.matrix()) {
      has_moved_ = true;
      Show(frame);
    }
    if (has_moved_ && !pointer.is_left_down && !pointer.is_right_down) {
      has_moved_ = false;
      player_.Set(fmt::format("parts.{}.initial_pose", name_),
                  detail::Codec<Pose>::Write(handle_.camera_from_part()));
    }
  }

  std::string Hint() const override {
    return fmt::format(
        "Drag {} into place. The right button turns it, with Shift about the line of sight; the "
        "wheel sets its distance",
        name_);
  }

  std::shared_ptr<const Drawing> drawing() const override { return drawing_; }
  bool takes_wheel() const override { return true; }

 private:
  void Show(const Frame& frame) {
    const std::optional<PoseHandle::Fit> fit = handle_.Measure(frame);
    const std::string label =
        fit ? fmt::format("{}: {:.0f} % on the depth", name_, 100 * fit->share) : name_;
    drawing_ = std::make_shared<const Drawing>(
        Drawing{.bodies = {{handle_.mesh(), handle_.camera_from_part(), kHandleColour}},
                .texts = {{label, handle_.centre(), kHandleColour}}});
  }

  std::string name_;
  Player& player_;
  PoseHandle handle_;
  bool has_moved_ = false;
  std::shared_ptr<const Drawing> drawing_;
};

class BoxTool : public Tool {
 public:
  BoxTool(std::string stage, Player& player) : stage_(std::move(stage)), player_(player) {}

  void Use(const Pointer& pointer, const Frame& frame) override {
    const Eigen::Vector2i pixel = NearestPixel(pointer.pixel, frame);
    if (pointer.is_left_down && !first_) first_ = pixel;
    if (!first_) return;
    const Eigen::Vector2i least = first_->cwiseMin(pixel);
    const Eigen::Vector2i size = (*first_ - pixel).cwiseAbs().array() + 1;
    const auto corner = [&](int right, int down) {
      return Eigen::Vector3d(least.x() - 0.5 + right * size.x(), least.y() - 0.5 + down * size.y(),
                             0);
    };
    drawing_ = std::make_shared<const Drawing>(
        Drawing{.space = Drawing::Space::kImage,
                .lines = {{{corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1), corner(0, 0)},
                           kHandleColour}}});
    if (pointer.is_left_down) return;
    first_.reset();
    if (size.minCoeff() < 3) return drawing_.reset();  // That was a click.
    player_.Set(fmt::format("pipeline.{}.box", stage_),
                detail::WriteList(std::array{least.x() + 1, least.y() + 1, size.x(), size.y()}));
  }

  std::string Hint() const override { return "Drag a box round the target"; }
  std::shared_ptr<const Drawing> drawing() const override { return drawing_; }

 private:
  std::string stage_;
  Player& player_;
  std::optional<Eigen::Vector2i> first_;
  std::shared_ptr<const Drawing> drawing_;
};

}  // namespace

std::unique_ptr<Tool> MakeColourTool(const Part& part, Player& player) {
  return std::make_unique<ColourTool>(part, player);
}

std::unique_ptr<Tool> MakePoseTool(const Part& part, const Frame& frame, Player& player) {
  return std::make_unique<PoseTool>(part, frame, player);
}

std::unique_ptr<Tool> MakeBoxTool(const std::string& stage, Player& player) {
  return std::make_unique<BoxTool>(stage, player);
}

}  // namespace skopos::viewer
