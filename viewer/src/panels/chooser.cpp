#include "panels/chooser.hpp"

#include "skopos/core/error.hpp"
#include "skopos/runner/detail/scenario.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::viewer {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxOwn = 200;

// Absent for a file that is no scenario. One that is broken is listed, so that opening says why.
std::optional<std::string> Describe(const fs::path& file) {
  bool is_scenario = false;
  try {
    const Setting document = Setting::Load(file);
    is_scenario = document.Find("pipeline") != nullptr || document.Find("extends") != nullptr;
    if (is_scenario) return runner::ReadDescription(file);
  } catch (const InputError&) {
    if (is_scenario) return "";
  }
  return std::nullopt;
}

}  // namespace

Chooser::Chooser() {
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(".", unreadable)) {
    const fs::path file = entry.path().filename();
    if ((file.extension() != ".yaml" && file.extension() != ".yml") || own_.size() == kMaxOwn) {
      continue;
    }
    if (const auto description = Describe(file)) own_.push_back({file, *description});
  }
  std::ranges::sort(own_, {}, &Entry::name);
  for (const std::string& name : runner::ShippedScenarios()) {
    const fs::path file = runner::ShippedFolder() / "scenarios" / (name + ".yaml");
    shipped_.push_back({name, runner::ReadDescription(file)});
  }
}

void Chooser::DrawCards(const std::vector<Entry>& entries, std::optional<std::string>& chosen) {
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  const float room = ImGui::GetContentRegionAvail().x + gap;
  const int columns = std::max(1, static_cast<int>(room / Px(300)));
  const ImVec2 size(room / static_cast<float>(columns) - gap, Px(78));
  for (int i = 0; i < std::ssize(entries); ++i) {
    const auto& [name, description] = entries[i];
    if (i % columns != 0) ImGui::SameLine();
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    if (ImGui::Button(("##" + name).c_str(), size)) chosen = name;
    MapItem("scenario " + name);
    ImGui::PushClipRect(corner, corner + size - ImVec2(Px(6), Px(4)), true);
    Write(corner + ImVec2(Px(12), Px(10)), name, kAccent, Font::kBold);
    Write(corner + ImVec2(Px(12), Px(32)), description, kText, Font::kSmall, size.x - Px(24));
    ImGui::PopClipRect();
  }
}

std::optional<std::string> Chooser::Draw(const Area& area, bool can_go_back) const {
  std::optional<std::string> chosen;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {Px(28), Px(22)});
  const Panel panel("chooser", area);
  ImGui::PopStyleVar();
  Text("Choose a scenario", kText, Font::kLarge);
  if (can_go_back) {
    ImGui::SameLine(0, Px(20));
    if (Button("Back to the run##back")) chosen = "";
  }
  ImGui::BeginChild("cards");
  if (!own_.empty()) Heading("In this folder");
  DrawCards(own_, chosen);
  Heading("Shipped with Skopos");
  DrawCards(shipped_, chosen);
  ImGui::EndChild();
  return chosen;
}

}  // namespace skopos::viewer
