#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "panes/pane.hpp"
#include "pointing/colour_pick.hpp"
#include "skopos/runner/detail/painting.hpp"
#include "window/texture.hpp"

namespace skopos::viewer {
namespace {

// Where an image lies in a pane, as the user has enlarged and shifted it.
class Lens {
 public:
  void Fit(const Area& area, int width, int height, bool may_shift, bool may_zoom) {
    const ImVec2 pixels(static_cast<float>(width), static_cast<float>(height));
    const float whole = std::min(area.size.x / pixels.x, area.size.y / pixels.y);
    const ImGuiIO& io = ImGui::GetIO();
    const bool is_hovered = ImGui::IsItemHovered();
    if (is_hovered && may_zoom && io.MouseWheel != 0) {
      const float zoom = std::clamp(zoom_ * std::pow(1.25F, io.MouseWheel), 1.F, 32.F);
      const ImVec2 pointed = io.MousePos - area.corner - area.size * 0.5F;
      shift_ = pointed + (shift_ - pointed) * (zoom / zoom_);
      zoom_ = zoom;
    }
    if (ImGui::IsItemActive() && !ImGui::IsItemActivated() &&
        (may_shift || ImGui::IsMouseDown(ImGuiMouseButton_Middle))) {
      shift_ = shift_ + io.MouseDelta;
    }
    if (is_hovered && may_shift && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) zoom_ = 1;

    scale_ = whole * zoom_;
    place_.size = pixels * scale_;
    const ImVec2 spare = (place_.size - area.size) * 0.5F;
    const auto within = [](float shift, float reach) {
      return reach > 0 ? std::clamp(shift, -reach, reach) : 0;
    };
    shift_ = {within(shift_.x, spare.x), within(shift_.y, spare.y)};
    place_.corner = area.corner - spare + shift_;
  }

  const Area& place() const { return place_; }
  float scale() const { return scale_; }

  Eigen::Vector2d PointedPixel() const {
    const ImVec2 at = (ImGui::GetMousePos() + ImVec2(0.5, 0.5) - place_.corner) * (1 / scale_);
    return {at.x - 0.5, at.y - 0.5};
  }

  void Show(const Texture& texture, runner::Strokes strokes) const {
    texture.Draw(place_.corner, place_.size);
    ImGui::PushClipRect(place_.corner, place_.end(), true);
    DrawStrokes(std::move(strokes), place_.corner, place_.size.x < Px(400));
    ImGui::PopClipRect();
  }

 private:
  float zoom_ = 1;
  ImVec2 shift_;
  float scale_ = 1;
  Area place_;
};

// The values under the cursor.
void DrawReadout(const Eigen::Vector2d& pixel, const ColourImage* colour, const Frame* frame) {
  if (!ImGui::IsItemHovered() || ImGui::IsItemActive()) return;
  const auto x = static_cast<int>(std::lround(pixel.x()));
  const auto y = static_cast<int>(std::lround(pixel.y()));
  std::string text;
  if (colour != nullptr && colour->Contains(x, y)) {
    const Rgb rgb = (*colour)(x, y);
    const Hsv hsv = ToHsv(rgb);
    text = fmt::format("\nRGB  {} {} {}\nHSV  {:.0f}° {:.2f} {:.2f}", rgb.r, rgb.g, rgb.b,
                       hsv.hue_deg, hsv.saturation, hsv.value);
  }
  if (frame != nullptr && frame->depth && frame->depth->Contains(x, y)) {
    const float depth_m = (*frame->depth)(x, y);
    text += depth_m > 0 ? fmt::format("\ndepth  {:.3f} m", depth_m) : "\nno depth";
    if (depth_m > 0 && frame->intrinsics) {
      const Eigen::Vector3d point = frame->intrinsics->Unproject({x, y}, depth_m);
      text += fmt::format("\nx {:.3f}  y {:.3f} m", point.x(), point.y());
    }
  }
  if (text.empty()) return;
  text = fmt::format("pixel  {}, {}{}", x, y, text);
  MapValue("readout", text);
  ImGui::BeginTooltip();
  Text(text, kText, Font::kSmall);
  ImGui::EndTooltip();
}

class CameraPane : public Pane {
 public:
  CameraPane(std::string camera, bool is_depth) : camera_(std::move(camera)), is_depth_(is_depth) {}

  void Draw(const Showing& showing, const Area& area) override {
    const std::vector<runner::CameraView>& cameras = showing.status.snapshot->cameras;
    const auto view = std::ranges::find_if(
        cameras, [&](const runner::CameraView& one) { return one.frame.camera == camera_; });
    if (view == cameras.end() || !(is_depth_ ? !!view->frame.depth : !!view->frame.colour)) {
      Plate(area.corner + area.size * 0.5F, {0.5, 0.5}, "No image", kSoftText, Font::kPlain);
      return;
    }
    const Frame& frame = view->frame;
    Tool* tool = view == cameras.begin() ? showing.tool : nullptr;
    Load(frame, tool != nullptr ? tool->highlight() : nullptr);
    lens_.Fit(area, is_depth_ ? frame.depth->width() : frame.colour->width(),
              is_depth_ ? frame.depth->height() : frame.colour->height(), tool == nullptr,
              tool == nullptr || !tool->takes_wheel());
    lens_.Show(texture_, showing.projector.OverFrame(showing.layers, *view, view == cameras.begin(),
                                                     lens_.scale()));
    MapArea(is_depth_ ? "depth image" : "colour image", lens_.place().corner, lens_.place().size);
    if (is_depth_) DrawScale(area);
    if (tool != nullptr) Use(*tool, frame);
    if (tool == nullptr || !tool->takes_wheel()) {
      DrawReadout(lens_.PointedPixel(), frame.colour.get(), &frame);
    }
  }

 private:
  void Load(const Frame& frame, const std::shared_ptr<const HsvRange>& highlight) {
    if (is_depth_) {
      if (!texture_.IsOf(frame.depth)) texture_.Load(colours_.Paint(*frame.depth), frame.depth);
    } else if (std::exchange(highlight_, highlight) != highlight || !texture_.IsOf(frame.colour)) {
      texture_.Load(highlight ? Highlight(*frame.colour, *highlight) : *frame.colour, frame.colour);
    }
  }

  void Use(Tool& tool, const Frame& frame) const {
    if (!ImGui::IsItemHovered() && !ImGui::IsItemActive() && !ImGui::IsItemDeactivated()) return;
    const ImGuiIO& io = ImGui::GetIO();
    const bool is_active = ImGui::IsItemActive();
    const ImVec2 moved = ImGui::IsItemActivated() ? ImVec2() : io.MouseDelta * (1 / lens_.scale());
    tool.Use({.pixel = lens_.PointedPixel(),
              .moved_px = {moved.x, moved.y},
              .is_left_down = is_active && ImGui::IsMouseDown(ImGuiMouseButton_Left),
              .is_right_down = is_active && ImGui::IsMouseDown(ImGuiMouseButton_Right),
              .is_shift_down = io.KeyShift,
              .wheel = io.MouseWheel},
             frame);
  }

  void DrawScale(const Area& area) const {
    constexpr int kShades = 24;
    const Area plate =
        Plate(area.end() - ImVec2(Px(6), Px(6)), {1, 1},
              fmt::format("{:.2f}{:18}{:.2f} m", colours_.nearest_m(), "", colours_.farthest_m()),
              kText, Font::kSmall);
    const std::string nearest = fmt::format("{:.2f}  ", colours_.nearest_m());
    const ImVec2 shade(SizeOf(std::string(14, ' '), Font::kSmall).x / kShades, Px(8));
    const ImVec2 first = plate.corner + ImVec2(Px(6.5F) + SizeOf(nearest, Font::kSmall).x, Px(6));
    for (int i = 0; i < kShades; ++i) {
      const ImVec2 corner = first + ImVec2(shade.x * static_cast<float>(i), 0);
      ImGui::GetWindowDrawList()->AddRectFilled(
          corner, corner + shade, Ink(runner::DepthColours::At(1 - i / (kShades - 1.0))));
    }
  }

  std::string camera_;
  bool is_depth_;
  Lens lens_;
  Texture texture_;
  runner::DepthColours colours_;
  std::shared_ptr<const HsvRange> highlight_;
};

class DrawingPane : public Pane {
 public:
  DrawingPane(std::string group, std::string name)
      : group_(std::move(group)), name_(std::move(name)) {}

  void Draw(const Showing& showing, const Area& area) override {
    for (const runner::Layer& layer : showing.layers) {
      const std::shared_ptr<const ColourImage>& image = layer.drawing->image;
      if (layer.group != group_ || layer.name != name_ || !image || image->empty()) continue;
      if (!texture_.IsOf(image)) texture_.Load(*image, image);
      lens_.Fit(area, image->width(), image->height(), true, true);
      lens_.Show(texture_, showing.projector.OverOwnImage(*layer.drawing, lens_.scale()));
      return DrawReadout(lens_.PointedPixel(), image.get(), nullptr);
    }
  }

 private:
  std::string group_;
  std::string name_;
  Lens lens_;
  Texture texture_;
};

}  // namespace

std::unique_ptr<Pane> MakeCameraPane(std::string camera, bool is_depth) {
  return std::make_unique<CameraPane>(std::move(camera), is_depth);
}

std::unique_ptr<Pane> MakeDrawingPane(std::string group, std::string name) {
  return std::make_unique<DrawingPane>(std::move(group), std::move(name));
}

}  // namespace skopos::viewer
