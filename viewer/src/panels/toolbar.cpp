#include "panels/toolbar.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <cmath>

namespace skopos::viewer {
namespace {

using Phase = Status::Phase;

enum class Icon { kPlay, kPause, kStep, kRestart };

constexpr std::array<std::pair<const char*, const char*>, 12> kKeys = {{
    {"P", "Play or pause"},
    {".", "One step"},
    {"R", "Restart"},
    {"N", "Restart with the next seed"},
    {"W A S D, arrows", "Drive"},
    {"Space", "Emergency stop"},
    {"Tab", "Enlarge the next picture"},
    {"F", "Only the large picture"},
    {"Esc", "Put the tool away"},
    {"Drag, wheel", "Turn and zoom; the right button shifts"},
    {"Double click", "Show the whole picture again"},
    {"Ctrl+S, Ctrl+Q", "Save, quit"},
}};

bool IconButton(const std::string& name, Icon icon, std::string_view tip) {
  const bool is_pressed = Button("##" + name, kRaised, Px(34));
  const ImVec2 middle = (ImGui::GetItemRectMin() + ImGui::GetItemRectMax()) * 0.5F;
  const auto at = [&](float x, float y) { return middle + ImVec2(Px(x), Px(y)); };
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImU32 ink = ImGui::GetColorU32(ImGuiCol_Text);
  if (icon == Icon::kPlay) canvas.AddTriangleFilled(at(-4, -6), at(7, 0), at(-4, 6), ink);
  if (icon == Icon::kPause) canvas.AddRectFilled(at(-5, -6), at(-1.5F, 6), ink);
  if (icon == Icon::kPause) canvas.AddRectFilled(at(1.5F, -6), at(5, 6), ink);
  if (icon == Icon::kStep) canvas.AddTriangleFilled(at(-6, -6), at(3, 0), at(-6, 6), ink);
  if (icon == Icon::kStep) canvas.AddRectFilled(at(3, -6), at(6, 6), ink);
  if (icon == Icon::kRestart) {
    canvas.PathArcTo(middle, Px(5.5F), -2.3F, 2.9F);
    canvas.PathStroke(ink, 0, Px(2));
    canvas.AddTriangleFilled(at(-7, -7.5F), at(-0.5F, -1.5F), at(-7, -1.5F), ink);
  }
  Tip(tip);
  ImGui::SameLine();
  return is_pressed;
}

std::string SpeedName(double speed) { return speed > 0 ? fmt::format("{:g}×", speed) : "Full"; }

std::string Clock(double time_s) {
  if (time_s < 600) return fmt::format("{:.2f} s", time_s);
  const auto whole = static_cast<std::int64_t>(time_s);
  return fmt::format("{}:{:02}", whole / 60, whole % 60);
}

void DrawName(const RunSheet& sheet) {
  constexpr std::array kSources = {"simulated", "recorded", "live"};
  ImGui::AlignTextToFramePadding();
  const bool is_long = SizeOf(sheet.name, Font::kBold).x > Px(190);
  Text(is_long ? sheet.name.substr(0, 16) + "…" : sheet.name, kText, Font::kBold);
  Tip(sheet.description);
  ImGui::SameLine();
  const bool is_live = sheet.source == RunSheet::Source::kDevices;
  Text(kSources[static_cast<int>(sheet.source)], is_live ? kDoubt : kSoftText);
  ImGui::SameLine(0, Px(16));
}

// Below the last item, and flush with its right side.
bool BeginMenuBelow(const char* name) {
  ImGui::SetNextWindowPos(ImGui::GetItemRectMax() + ImVec2(0, Px(6)), ImGuiCond_Always, {1, 0});
  if (!ImGui::BeginPopup(name)) return false;
  if (ImGui::IsKeyPressed(GLFW_KEY_ESCAPE)) ImGui::CloseCurrentPopup();
  return true;
}

void DrawHelp() {
  if (Button("?##help")) ImGui::OpenPopup("keys");
  Tip("Keys and mouse");
  if (!BeginMenuBelow("keys")) return;
  for (const auto& [keys, effect] : kKeys) {
    Text(keys, kAccent);
    ImGui::SameLine(Px(140));
    Text(effect);
  }
  ImGui::EndPopup();
}

std::string FreeFileName(const std::string& scenario) {
  std::error_code unreadable;
  for (int number = 1;; ++number) {
    const std::string file =
        fmt::format("my-{}{}.yaml", scenario, number == 1 ? "" : fmt::format("-{}", number));
    if (!std::filesystem::exists(file, unreadable)) return file;
  }
}

}  // namespace

void Toolbar::DrawTransport(const Status& status) {
  const bool is_over = status.phase == Phase::kOver || status.phase == Phase::kNoRun;
  const bool stands = is_over || (player_.is_paused() && status.phase != Phase::kSeeking);
  if (IconButton("play", stands ? Icon::kPlay : Icon::kPause, stands ? "Play (P)" : "Pause (P)") ||
      IsTyped(GLFW_KEY_P)) {
    player_.SetPaused(!stands);
    if (is_over) player_.Restart();
  }
  ImGui::BeginDisabled(is_over);
  if (IconButton("step", Icon::kStep, "One step (.)") || IsTyped(GLFW_KEY_PERIOD)) {
    player_.StepOnce();
  }
  ImGui::EndDisabled();
  if (IconButton("restart", Icon::kRestart, "Restart, with your changes (R)") ||
      IsTyped(GLFW_KEY_R)) {
    player_.Restart();
  }
}

void Toolbar::DrawSpeed() {
  ImGui::SetNextItemWidth(Px(74));
  if (ImGui::BeginCombo("##speed", SpeedName(player_.speed()).c_str(),
                        ImGuiComboFlags_HeightLarge)) {
    for (const double speed : {0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0, 0.0}) {
      if (ImGui::Selectable(SpeedName(speed).c_str(), speed == player_.speed())) {
        player_.SetSpeed(speed);
      }
      MapItem(fmt::format("speed={}", speed));
    }
    ImGui::EndCombo();
  }
  MapItem("speed");
  Tip("Speed against real time, as far as the computer can keep up");
  ImGui::SameLine();
}

void Toolbar::DrawSeed(const Status& status) {
  std::int64_t seed = status.sheet->seed;
  ImGui::SameLine(0, Px(12));
  Text("Seed", kSoftText);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(Px(50));
  const bool is_typed = ImGui::InputScalar("##seed", ImGuiDataType_S64, &seed, nullptr, nullptr,
                                           nullptr, ImGuiInputTextFlags_EnterReturnsTrue);
  MapItem("seed");
  ImGui::SameLine(0, Px(2));
  if (is_typed) player_.Restart(seed);
  if ((Button("+##next seed") || IsTyped(GLFW_KEY_N)) && seed < INT64_MAX)
    player_.Restart(seed + 1);
  Tip("Restart with the next seed (N)");
  ImGui::SameLine();
}

void Toolbar::DrawTimeline(const Status& status, float width) {
  const double now_s = status.time_s();
  std::string clock = Clock(now_s);
  if (status.length_s) clock += fmt::format("  /  {:.0f} s", std::ceil(*status.length_s - 0.05));
  if (status.phase == Phase::kStarting) clock = "starting…";
  const float clock_width = Px(status.length_s ? 128 : 76);
  const Area whole = {ImGui::GetCursorScreenPos(), {width, ImGui::GetFrameHeight()}};
  const float left = whole.corner.x + Px(12);
  const float span = std::max(Px(20), width - clock_width - Px(24));
  ImGui::InvisibleButton("timeline", {span + Px(24), whole.size.y});
  MapArea("timeline", {left, whole.corner.y}, {span, whole.size.y});
  Write({left + span + Px(14), whole.corner.y + ImGui::GetStyle().FramePadding.y}, clock, kText,
        Font::kPlain);
  ImGui::SameLine(0, std::max(0.F, width - span - Px(24)));
  if (status.is_live()) return;

  // With no known end, the line reaches a little way ahead.
  const double length_s =
      std::max(status.length_s.value_or(30 * std::ceil(now_s / 30 + 0.1)), 1e-3);
  const double pointed_s =
      length_s * std::clamp((ImGui::GetMousePos().x - left) / span, 0.F, 0.995F);
  const auto at = [&](double time_s) {
    return ImVec2(left + span * static_cast<float>(std::clamp(time_s / length_s, 0.0, 1.0)),
                  whole.corner.y + whole.size.y / 2);
  };
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddLine(at(0), at(length_s), kRaised, Px(5));
  canvas.AddLine(at(status.start_s), at(now_s), Faded(kAccent, 170), Px(5));
  for (const runner::LogEntry& entry : status.snapshot->log) {
    const ImVec2 mark = at(status.start_s + entry.time_s);
    canvas.AddLine(mark - ImVec2(0, Px(9)), mark - ImVec2(0, Px(4)), kSoftText, Px(1.5F));
  }
  canvas.AddCircleFilled(at(ImGui::IsItemActive() ? pointed_s : now_s), Px(6), kAccent);
  if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
    const bool jumps =
        status.sheet->source == RunSheet::Source::kRecording && !status.snapshot->cameras.empty();
    ImGui::SetTooltip("Go to %s%s", Clock(pointed_s).c_str(),
                      jumps ? "\nWith Shift, the stages see all that comes before" : "");
  }
  if (ImGui::IsItemDeactivated()) player_.Seek(pointed_s, ImGui::GetIO().KeyShift);
}

void Toolbar::DrawSave(const Status& status) {
  if (Button("Save##save", status.sheet->has_changes ? Faded(kAccent, 110) : kRaised) ||
      IsTyped(GLFW_KEY_S, true)) {
    if (file_.empty()) file_ = FreeFileName(status.sheet->name);
    ImGui::OpenPopup("save");
  }
  Tip("Save the scenario with your changes (Ctrl+S)");
  ImGui::SameLine();
  if (!BeginMenuBelow("save")) return;
  Text("Save the scenario, with your changes, as");
  ImGui::SetNextItemWidth(Px(320));
  if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
  const bool is_entered = ImGui::InputText("##file", &file_, ImGuiInputTextFlags_EnterReturnsTrue);
  MapItem("file");
  std::error_code unreadable;
  const bool is_taken = std::filesystem::exists(file_, unreadable);
  if (is_taken) Text("That file is there already.", kDoubt);
  ImGui::BeginDisabled(file_.empty());
  const bool is_wanted = Button(is_taken ? "Replace it##replace" : "Save##write");
  ImGui::EndDisabled();
  if (is_wanted || (is_entered && !is_taken && !file_.empty())) {
    player_.Save(file_);
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

bool Toolbar::Draw(const Status& status, const Area& area) {
  const Panel panel("toolbar", area);
  DrawName(*status.sheet);
  DrawTransport(status);
  if (!status.is_live()) {
    DrawSpeed();
    DrawSeed(status);
  }
  DrawTimeline(status, ImGui::GetContentRegionAvail().x - right_width_);
  const float left = ImGui::GetCursorScreenPos().x;
  driving_.DrawStopButton(status);
  DrawSave(status);
  const bool wants_list = Button("Open##open");
  Tip("Choose another scenario");
  ImGui::SameLine();
  right_width_ = ImGui::GetCursorScreenPos().x - left + SizeOf("?", Font::kPlain).x +
                 2 * ImGui::GetStyle().FramePadding.x;
  DrawHelp();
  return wants_list;
}

}  // namespace skopos::viewer
