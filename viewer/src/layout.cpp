#include "layout.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include <utility>

#include "panels/run_panel.hpp"

namespace skopos::viewer {
namespace {

// A strip of text across the top of the area. Returns whether the user has closed it.
bool Banner(const std::string& name, std::string_view text, ImU32 ink, bool can_close, Area& area) {
  const ImVec2 margin = ImGui::GetStyle().WindowPadding;
  const float width = area.size.x - 2 * margin.x - Px(34);
  const float height = std::min(SizeOf(text, Font::kPlain, width).y, area.size.y / 3);
  const Area strip = area.CutTop(height + 2 * margin.y);
  ImGui::PushStyleColor(ImGuiCol_WindowBg, Faded(ink, 45));
  const Panel panel(name, strip);
  ImGui::PopStyleColor();
  Write(strip.corner + margin, text, ink, Font::kPlain, width);
  MapValue(name, text);
  if (!can_close) return false;
  ImGui::SetCursorPos({strip.size.x - Px(34), Px(4)});
  return Button("×##close " + name, 0);
}

}  // namespace

Layout::Layout(Player& player, Driving& driving)
    : player_(player),
      driving_(driving),
      toolbar_(player, driving),
      options_(player),
      setup_(player) {}

void Layout::FollowScenario(const Status& status) {
  if (std::exchange(scenario_number_, status.scenario_number) != status.scenario_number) {
    setup_.PutToolAway();
    layers_ = {};
    plots_ = {};
    gallery_ = {};
    chooser_.reset();
    has_offered_setup_ = false;
  }
  if (!status.snapshot->refusal.empty() && !std::exchange(has_offered_setup_, true)) tab_ = kSetup;
  if (status.run_number == 0 && status.phase == Status::Phase::kNoRun && !chooser_) {
    chooser_.emplace();
  }
}

void Layout::DrawBanners(const Status& status, Area& area) {
  if (driving_.is_halted()) {
    Banner("halt", "Emergency stop. Nothing moves until you press Release.", kBad, false, area);
  }
  if (status.record && !status.record->failure.empty()) {
    Banner("failure", status.record->failure, kBad, false, area);
  } else if (!status.snapshot->refusal.empty()) {
    Banner("refusal", "Waiting to be set up. " + status.snapshot->refusal, kDoubt, false, area);
  }
  const Notice& notice = status.notice;
  if (!notice.text.empty() && notice.number != dismissed_notice_ &&
      Banner("notice", notice.text, notice.is_error ? kBad : kAccent, true, area)) {
    dismissed_notice_ = notice.number;
  }
}

void Layout::DrawList(const Status& status, Area area) {
  DrawBanners(status, area);
  const std::optional<std::string> chosen = chooser_->Draw(area, status.run_number > 0);
  if (chosen && chosen->empty()) chooser_.reset();
  if (chosen && !chosen->empty()) player_.Open(*chosen);
}

void Layout::DrawSidebar(const Status& status, const Area& area) {
  constexpr std::array kTabs = {"Run", "Options", "Set up", "Layers"};
  const Panel panel("sidebar", area);
  const float width = (ImGui::GetContentRegionAvail().x - Px(6)) / kTabs.size();
  for (int tab = kRun; tab <= kLayers; ++tab) {
    if (tab != kRun) ImGui::SameLine(0, Px(2));
    if (Button(kTabs[tab], tab == tab_ ? kRaised : 0, width)) tab_ = tab;
    if (tab != tab_) continue;
    const ImVec2 end = ImGui::GetItemRectMax();
    ImGui::GetWindowDrawList()->AddRectFilled(end - ImVec2(width, Px(2)), end, kAccent);
  }
  ImGui::Dummy({});
  ImGui::BeginChild(kTabs[tab_]);
  if (tab_ == kRun) {
    DrawVerdict(status);
    driving_.DrawPanel(status);
    DrawHealth(status);
    DrawExpectations(status);
    DrawLog(status);
  }
  if (tab_ == kOptions) options_.Draw(*status.sheet);
  if (tab_ == kSetup) setup_.Draw(status);
  if (tab_ == kLayers) layers_.Draw(*status.snapshot);
  ImGui::EndChild();
}

void Layout::DrawPictures(const Status& status, const Area& area) {
  std::vector<runner::Layer> layers = layers_.Choose(*status.snapshot);
  Tool* tool = setup_.tool();
  if (tool != nullptr && tool->drawing() && !status.snapshot->cameras.empty()) {
    // What the stages made of the old setting would only be in the way.
    std::erase_if(layers, [](const runner::Layer& layer) {
      return layer.role == runner::Layer::Role::kEstimate && !layer.drawing->image;
    });
    layers.push_back({.drawing = tool->drawing(),
                      .scene_from_space = status.snapshot->cameras.front().scene_from_camera});
  }
  gallery_.Draw({status, layers, layers_.shows_cloud(), tool, projector_}, area,
                shows_only_picture_);
}

void Layout::Draw(const Status& status) {
  FollowScenario(status);
  const ImVec2 margin(std::round(Px(6)), std::round(Px(6)));
  Area area = {margin, ImGui::GetIO().DisplaySize - margin * 2};
  if (chooser_) return DrawList(status, area);

  if (IsTyped(GLFW_KEY_F)) shows_only_picture_ = !shows_only_picture_;
  if (IsTyped(GLFW_KEY_ESCAPE) || tab_ != kSetup) setup_.PutToolAway();
  const float bar_height = ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().WindowPadding.y;
  if (toolbar_.Draw(status, area.CutTop(bar_height))) chooser_.emplace();
  if (!shows_only_picture_) {
    DrawSidebar(status, area.CutRight(Px(300)));
    plots_.Draw(status, area.CutBottom(std::max(Px(150), 0.27F * area.size.y)));
  }
  DrawBanners(status, area);
  DrawPictures(status, area);
}

}  // namespace skopos::viewer
