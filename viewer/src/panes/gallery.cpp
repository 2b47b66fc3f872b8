#include "panes/gallery.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include <cmath>

namespace skopos::viewer {
namespace {

constexpr std::string_view kScene = "3D";
constexpr std::size_t kMaxPanes = 13;

}  // namespace

// A camera's pane stays once it has had an image, so that a frame without one moves nothing.
void Gallery::Gather(const Showing& showing) {
  const auto include = [&](const std::string& title, bool is_camera, const auto& make) {
    const auto known = std::ranges::find(entries_, title, &Entry::title);
    if (known != entries_.end()) {
      known->is_shown = true;
    } else if (entries_.size() < kMaxPanes) {
      entries_.push_back({title, make(), is_camera});
    }
  };
  for (Entry& entry : entries_) entry.is_shown = entry.is_camera;
  const runner::Snapshot& snapshot = *showing.status.snapshot;
  bool has_space = snapshot.has_robots;
  for (const runner::CameraView& view : snapshot.cameras) {
    const Frame& frame = view.frame;
    const std::string of = &view == &snapshot.cameras.front() ? "" : " of " + frame.camera;
    if (frame.colour)
      include("Colour" + of, true, [&] { return MakeCameraPane(frame.camera, false); });
    if (frame.depth)
      include("Depth" + of, true, [&] { return MakeCameraPane(frame.camera, true); });
    has_space = has_space || frame.intrinsics;
  }
  has_space = has_space || std::ranges::any_of(snapshot.layers, [](const runner::Layer& layer) {
                return layer.drawing->space == Drawing::Space::kWorld;
              });
  if (has_space) include(std::string(kScene), false, &MakeScenePane);
  for (const runner::Layer& layer : showing.layers) {
    if (!layer.drawing->image || layer.drawing->image->empty()) continue;
    include(fmt::format("{}: {}", layer.group, layer.name), false,
            [&] { return MakeDrawingPane(layer.group, layer.name); });
  }
}

Gallery::Entry* Gallery::ChooseLarge(const Showing& showing, const std::vector<Entry*>& shown) {
  const auto find = [&](std::string_view title) {
    return std::ranges::find_if(shown, [&](const Entry* entry) { return entry->title == title; });
  };
  auto large = find(chosen_);
  if (large == shown.end()) large = find(showing.status.snapshot->has_robots ? kScene : "Colour");
  if (large == shown.end()) large = shown.begin();
  if (IsTyped(GLFW_KEY_TAB)) {
    large = std::next(large) == shown.end() ? shown.begin() : std::next(large);
    chosen_ = (*large)->title;
  }
  return *large;
}

void Gallery::DrawEntry(Entry& entry, const Showing& showing, const Area& area, Size size) {
  const bool is_large = size != Size::kSmall;
  if (area.size.x < 8 || area.size.y < 8) return;
  const Panel panel(entry.title, area, true);
  ImGui::GetWindowDrawList()->AddRectFilled(area.corner, area.end(), kPanel);
  const std::string label = is_large ? entry.title : entry.title + "  ↗";
  if (!is_large) {  // Of two items in one place, the earlier gets the mouse.
    if (ImGui::InvisibleButton("enlarge", SizeOf(label, Font::kSmall) + ImVec2(Px(22), Px(16)))) {
      chosen_ = entry.title;
    }
    MapItem("enlarge " + entry.title);
    Tip("Enlarge (Tab)");
    ImGui::SetCursorScreenPos(area.corner);
  }
  ImGui::InvisibleButton("surface", area.size,
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  MapItem("pane " + entry.title);
  entry.pane->Draw(showing, area);
  Plate(area.corner + ImVec2(Px(6), Px(6)), {}, label, kText, Font::kSmall);
  if (is_large) DrawWords(showing, area, size == Size::kAlone);
}

void Gallery::Draw(const Showing& showing, Area area, bool shows_only_large) {
  Gather(showing);
  std::vector<Entry*> shown;
  for (Entry& entry : entries_) {
    if (entry.is_shown) shown.push_back(&entry);
  }
  if (shown.empty()) {
    const Panel panel("no pictures", area);
    return;
  }
  std::ranges::stable_sort(shown, std::greater(), &Entry::is_camera);
  Entry* large = ChooseLarge(showing, shown);
  std::erase(shown, large);
  if (shows_only_large) shown.clear();

  const std::size_t columns = (shown.size() + 3) / 4;
  const std::size_t rows = columns == 0 ? 0 : (shown.size() + columns - 1) / columns;
  const float widest = 0.4F * area.size.x / static_cast<float>(std::max<std::size_t>(columns, 1));
  for (std::size_t column = columns; column-- > 0;) {
    const float height = (area.size.y + Px(6)) / static_cast<float>(rows) - Px(6);
    Area strip = area.CutRight(std::min(std::floor(height) * 4 / 3, widest));
    for (std::size_t i = column * rows; i < std::min(shown.size(), (column + 1) * rows); ++i) {
      DrawEntry(*shown[i], showing, strip.CutTop(height), Size::kSmall);
    }
  }
  DrawEntry(*large, showing, area, shows_only_large ? Size::kAlone : Size::kLarge);
}

}  // namespace skopos::viewer
