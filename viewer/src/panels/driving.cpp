#include "panels/driving.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include <utility>

#include "window/widgets.hpp"

namespace skopos::viewer {
namespace {

constexpr std::chrono::milliseconds kRenewal(100);
constexpr ImU32 kStopFill = IM_COL32(176, 62, 10, 255);

bool operator==(const Drive& a, const Drive& b) {
  return a.forward_m_per_s == b.forward_m_per_s && a.turn_rad_per_s == b.turn_rad_per_s;
}

}  // namespace

void Driving::Tell() {
  player_.Steer(steering_);
  told_at_ = std::chrono::steady_clock::now();
}

void Driving::Follow(Window& window, const Status& status) {
  const bool is_typing = ImGui::GetIO().WantTextInput;
  const bool is_space = window.TakePress(GLFW_KEY_SPACE);
  if (std::exchange(run_number_, status.run_number) != status.run_number && !status.is_live()) {
    steering_ = {};
    Tell();
  }
  const std::vector<std::string>& bases = status.sheet->bases;
  if (bases.empty()) return;
  // A real robot stops even if the space was meant for a text.
  if (is_space && (!is_typing || status.is_live())) {
    steering_.halted = true;
    Tell();
  }

  const auto held = [&](int letter, int arrow) {
    return static_cast<int>(window.IsHeld(letter) || window.IsHeld(arrow));
  };
  const int ahead = held(GLFW_KEY_W, GLFW_KEY_UP) - held(GLFW_KEY_S, GLFW_KEY_DOWN);
  const int left = held(GLFW_KEY_A, GLFW_KEY_LEFT) - held(GLFW_KEY_D, GLFW_KEY_RIGHT);
  const bool is_shortcut = held(GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL) != 0;
  const bool is_pressed = ahead != 0 || left != 0;
  awaits_release_ = is_pressed && (awaits_release_ || steering_.halted || is_typing || is_shortcut);
  const bool drives = is_pressed && !awaits_release_;

  const std::string& base = bases[std::min(base_, bases.size() - 1)];
  if (drives) steering_.drives[base];
  bool is_due = drives && std::chrono::steady_clock::now() - told_at_ > kRenewal;
  for (auto& [name, drive] : steering_.drives) {
    const Drive wanted = drives && name == base ? Drive{ahead * double{speed_m_per_s_},
                                                        left * ToRadians(turn_deg_per_s_)}
                                                : Drive{};
    is_due = is_due || !(wanted == drive);
    drive = wanted;
  }
  if (is_due) Tell();
}

void Driving::DrawStopButton(const Status& status) {
  if (status.sheet->bases.empty()) return;
  ImGui::PushFont(Face(Font::kBold));
  const bool is_pressed = steering_.halted ? Button("Release##release", kRaised, Px(80))
                                           : Button("STOP##stop", kStopFill, Px(80));
  ImGui::PopFont();
  Tip(steering_.halted ? "Let the bases move again" : "Emergency stop (space bar)");
  ImGui::SameLine();
  if (!is_pressed) return;
  steering_.halted = !steering_.halted;
  Tell();
}

void Driving::DrawPanel(const Status& status) {
  const std::vector<std::string>& bases = status.sheet->bases;
  if (bases.empty() || status.record) return;
  base_ = std::min(base_, bases.size() - 1);
  const bool is_taken = steering_.drives.contains(bases[base_]);
  Heading("Driving");
  Wrapped(is_taken ? "You have the base. W A S D or the arrows drive it; the space bar stops all."
                   : "W A S D or the arrows take over from the stages; the space bar stops all.",
          is_taken ? kAccent : kSoftText, Font::kSmall);
  MapValue("driver", is_taken ? "person" : "stages");
  const float half = (ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2;
  ImGui::SetNextItemWidth(half);
  ImGui::SliderFloat("##speed", &speed_m_per_s_, 0.05F, 0.7F, "%.2f m/s", ImGuiSliderFlags_NoInput);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(half);
  ImGui::SliderFloat("##turn", &turn_deg_per_s_, 10, 120, "%.0f °/s", ImGuiSliderFlags_NoInput);
  ImGui::SetNextItemWidth(-1);
  if (bases.size() > 1 && ImGui::BeginCombo("##base", bases[base_].c_str())) {
    for (std::size_t i = 0; i < bases.size(); ++i) {
      if (ImGui::Selectable(bases[i].c_str(), i == base_)) base_ = i;
    }
    ImGui::EndCombo();
  }
  if (is_taken && Button("Hand back to the stages##hand back", kRaised, -1)) {
    steering_.drives.erase(bases[base_]);
    Tell();
  }
}

}  // namespace skopos::viewer
