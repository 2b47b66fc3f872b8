#include "panes/pane.hpp"

namespace skopos::viewer {

void DrawStrokes(runner::Strokes strokes, ImVec2 origin, bool is_small) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const auto place = [&](const Eigen::Vector2f& point) {
    return origin + ImVec2(point.x(), point.y());
  };
  std::ranges::stable_sort(strokes.lines, std::greater(), &runner::Strokes::Run::is_faint);
  for (const runner::Strokes::Run& line : strokes.lines) {
    const ImU32 ink = Ink(line.colour, line.is_faint ? 170 : 255);
    const float width = Px(line.is_faint || is_small ? 1.1F : 1.8F);
    constexpr int kLongestPath = 2000;  // ImGui counts a shape's vertices in 16 bits.
    for (const Eigen::Vector2f& point : line.points) {
      canvas.PathLineTo(place(point));
      if (canvas._Path.Size < kLongestPath) continue;
      canvas.PathStroke(ink, 0, width);
      canvas.PathLineTo(place(point));
    }
    canvas.PathStroke(ink, 0, width);
  }
  for (const runner::Strokes::Run& dots : strokes.dots) {
    for (const Eigen::Vector2f& point : dots.points) {
      if (dots.points.size() > 100) {
        const ImVec2 half(Px(1), Px(1));
        canvas.AddRectFilled(place(point) - half, place(point) + half, Ink(dots.colour));
      } else {
        canvas.AddCircleFilled(place(point), Px(is_small ? 1.8F : 2.5F), Ink(dots.colour), 10);
      }
    }
  }
  if (is_small) return;  // Labels would hide what they name.
  strokes.PlaceLabels(1.25F * Face(Font::kSmall)->FontSize);
  for (const runner::Strokes::Label& label : strokes.labels) {
    if (label.is_faint) {
      Write(place(label.at) + ImVec2(Px(4), Px(3)), label.text, Ink(label.colour), Font::kSmall);
    } else {
      Plate(place(label.at), {}, label.text, Ink(label.colour), Font::kSmall);
    }
  }
}

}  // namespace skopos::viewer
