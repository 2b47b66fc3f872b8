#include "panels/layers_panel.hpp"

#include <fmt/format.h>

#include "window/widgets.hpp"

namespace skopos::viewer {

std::vector<runner::Layer> LayersPanel::Choose(const runner::Snapshot& snapshot) {
  constexpr std::size_t kMaxSwitches = 500;
  std::vector<runner::Layer> shown;
  for (const runner::Layer& layer : snapshot.layers) {
    const Key key(layer.group, layer.name);
    if (known_.size() < kMaxSwitches) known_.insert(key);
    if (!hidden_.contains(key) && !hidden_.contains({layer.group, ""})) shown.push_back(layer);
  }
  MapValue("layers shown", std::to_string(shown.size()));
  return shown;
}

void LayersPanel::Switch(const Key& key, const std::string& label) {
  const std::string name = fmt::format("layer {}/{}", key.first, key.second);
  bool is_on = !hidden_.contains(key);
  ImGui::PushID(name.c_str());
  if (ImGui::Checkbox(label.c_str(), &is_on) && hidden_.erase(key) == 0) hidden_.insert(key);
  ImGui::PopID();
  MapItem(name);
}

void LayersPanel::Draw(const runner::Snapshot& snapshot) {
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {Px(2), Px(2)});
  if (!snapshot.cameras.empty()) ImGui::Checkbox("point cloud", &shows_cloud_);
  const std::string* group = nullptr;
  for (const Key& key : known_) {
    if (group == nullptr || *group != key.first) {
      group = &key.first;
      ImGui::Dummy({0, Px(2)});
      ImGui::PushFont(Face(Font::kBold));
      Switch({*group, ""}, *group);
      ImGui::PopFont();
    }
    ImGui::Indent(Px(22));
    ImGui::BeginDisabled(hidden_.contains({*group, ""}));
    Switch(key, key.second);
    ImGui::EndDisabled();
    ImGui::Unindent(Px(22));
  }
  ImGui::PopStyleVar();
}

}  // namespace skopos::viewer
