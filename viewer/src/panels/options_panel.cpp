#include "panels/options_panel.hpp"

#include <fmt/format.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <cmath>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "window/widgets.hpp"

namespace skopos::viewer {
namespace {

using Kind = Setting::Kind;

constexpr double kUnbounded = 1e15;

Setting At(const Setting& map, const std::string& key) {
  const Setting* value = map.Find(key);
  return value != nullptr ? *value : Setting();
}

std::string Explain(const OptionInfo& option) {
  std::vector<std::string> facts = {option.type};
  if (!option.unit.empty()) facts.push_back("in " + option.unit);
  if (!option.limits.InWords().empty()) facts.push_back(option.limits.InWords());
  if (option.value.kind() != Kind::kNull) facts.push_back("by default " + option.value.ToLine());
  return fmt::format("{}: {}\n({})", option.name, option.help, detail::Join(facts, ", "));
}

std::optional<Setting> EditChoice(const std::string& key, const OptionInfo& option,
                                  const std::string& value) {
  std::optional<Setting> chosen;
  if (!ImGui::BeginCombo("##value", value.c_str())) return chosen;
  for (const std::string& choice : option.choices) {
    if (ImGui::Selectable(choice.c_str(), choice == value)) chosen = Setting::Text(choice);
    MapItem(fmt::format("{}={}", key, choice));
  }
  ImGui::EndCombo();
  return chosen;
}

std::optional<Setting> EditColour(const Setting& value) {
  Rgb colour;
  detail::Codec<Rgb>::Read(value, {}, colour);
  ImVec4 levels = ImGui::ColorConvertU32ToFloat4(Ink(colour));
  if (!ImGui::ColorEdit3("##value", &levels.x, ImGuiColorEditFlags_DisplayHex)) return std::nullopt;
  const auto byte = [](float level) { return static_cast<std::uint8_t>(std::lround(255 * level)); };
  return detail::Codec<Rgb>::Write({byte(levels.x), byte(levels.y), byte(levels.z)});
}

// Anything else is typed as it would be in the file.
std::optional<Setting> EditText(const OptionInfo& option, const Setting& value) {
  const bool is_plain = option.type == "text" || option.type == "path";
  std::string text;
  if (value.kind() != Kind::kNull)
    text = is_plain && value.kind() == Kind::kScalar ? value.AsText() : value.ToLine();
  if (!ImGui::InputTextWithHint(
          "##value", "not set", &text,
          ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll)) {
    return std::nullopt;
  }
  if (text.empty()) return Setting();
  try {
    return is_plain ? Setting::Text(text) : Setting::Parse(text, option.name);
  } catch (const InputError&) {
    return Setting::Text(text);  // The stage's own check then says what it expects.
  }
}

// A value that was typed wrongly is not fit for the option's own kind of control.
bool Suits(const OptionInfo& option, const Setting& value) {
  try {
    if (option.type.ends_with("number") && value.kind() == Kind::kScalar) value.AsNumber();
    if (option.type == "true or false") value.AsBoolean();
    Rgb colour;
    if (option.type == "colour") detail::Codec<Rgb>::Read(value, {}, colour);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

std::optional<Setting> OptionsPanel::EditNumber(const std::string& key, const OptionInfo& option,
                                                double value) {
  const bool is_whole = option.type == "whole number";
  const double max = option.limits.max.value_or(kUnbounded);
  double min = option.limits.min.value_or(-kUnbounded);
  const double usual = value != 0 ? std::abs(value) : std::min(1.0, max - min);
  const bool is_draft = draft_key_ == key;
  const double step = is_draft ? draft_step_ : std::max(usual / 100, is_whole ? 0.05 : 0);
  if (option.limits.above_min) min += is_whole ? 1 : step;

  double number = is_draft ? draft_ : value;
  const bool is_changed =
      ImGui::DragScalar("##value", ImGuiDataType_Double, &number, static_cast<float>(step), &min,
                        &max, is_whole ? "%.0f" : "%.6g");
  bool is_settled = is_draft && is_draft_typed_ && ImGui::IsItemDeactivatedAfterEdit();
  if (ImGui::IsItemActive()) {
    draft_key_ = key;
    draft_ = number;
    draft_step_ = step;
    is_draft_typed_ = !ImGui::IsMouseDown(ImGuiMouseButton_Left);
    is_settled = is_changed && !is_draft_typed_;
    if (is_settled && !is_whole) number = *detail::ParseNumber(fmt::format("{:.3g}", number));
  } else if (is_draft) {
    draft_key_.clear();
  }
  return is_settled && number != value ? std::optional(Setting::Number(number)) : std::nullopt;
}

std::optional<Setting> OptionsPanel::Edit(const std::string& key, const OptionInfo& option,
                                          const Setting& value) {
  if (value.kind() != Kind::kScalar) return EditText(option, value);
  if (!option.choices.empty()) return EditChoice(key, option, value.AsText());
  if (option.type == "colour") return EditColour(value);
  if (option.type == "number" || option.type == "whole number") {
    return EditNumber(key, option, value.AsNumber());
  }
  if (option.type != "true or false") return EditText(option, value);
  bool yes = value.AsBoolean();
  return ImGui::Checkbox("##value", &yes) ? std::optional(Setting::Boolean(yes)) : std::nullopt;
}

void OptionsPanel::DrawRow(const std::string& key, const OptionInfo& option, const Setting& value,
                           const Setting& first_value) {
  const bool is_changed = value.ToLine() != first_value.ToLine();
  const float control_x = ImGui::GetWindowContentRegionMax().x - Px(108);
  ImGui::PushID(key.c_str());
  ImGui::AlignTextToFramePadding();
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float end_x = ImGui::GetWindowPos().x + control_x - Px(is_changed ? 28 : 4);
  ImGui::PushClipRect(corner, {end_x, corner.y + ImGui::GetFrameHeight()}, true);
  Text(option.name, is_changed ? kAccent : kText);
  Tip(Explain(option));
  if (!option.unit.empty() && !option.name.ends_with("_" + option.unit)) {
    ImGui::SameLine();
    Text(option.unit, kSoftText);
  }
  ImGui::PopClipRect();
  if (is_changed) {
    ImGui::SameLine(control_x - Px(27));
    if (Button("↺##undo " + key, 0)) player_.Set(key, first_value);
    Tip(first_value.kind() == Kind::kNull ? "Unset it again" : "Back to " + first_value.ToLine());
  }

  ImGui::SameLine(control_x);
  ImGui::SetNextItemWidth(Px(108));
  const std::optional<Setting> asked = player_.Asked(key);
  const std::optional<Setting> edited =
      Edit(key, option, asked && Suits(option, *asked) ? *asked : value);
  MapItem(key);
  MapValue(key + " is", value.ToLine());
  Tip(Explain(option));
  if (edited) player_.Set(key, *edited);
  ImGui::PopID();
}

void OptionsPanel::DrawGroup(const std::string& key, const std::vector<OptionInfo>& options,
                             const Setting& values, const Setting& first_values) {
  for (const OptionInfo& option : options) {
    const std::string own_key = fmt::format("{}.{}", key, option.name);
    const Setting value = At(values, option.name);
    if (option.type != "map" || value.kind() != Kind::kMap) {
      DrawRow(own_key, option, value, At(first_values, option.name));
      continue;
    }
    const bool is_open = ImGui::TreeNodeEx(option.name.c_str(), ImGuiTreeNodeFlags_SpanAvailWidth);
    MapItem(own_key);
    Tip(option.help);
    if (!is_open) continue;
    DrawGroup(own_key, option.members, value, At(first_values, option.name));
    ImGui::TreePop();
  }
}

void OptionsPanel::Draw(const RunSheet& sheet) {
  Wrapped("Drag a number, or click and type it. Enter ends what is typed.", kSoftText,
          Font::kSmall);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {Px(7), Px(3)});
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {Px(6), Px(4)});
  for (const StageSheet& stage : sheet.stages) {
    ImGui::Dummy({0, Px(2)});
    ImGui::PushFont(Face(Font::kBold));
    const bool is_open =
        ImGui::CollapsingHeader(stage.name.c_str(), ImGuiTreeNodeFlags_DefaultOpen);
    ImGui::PopFont();
    Tip(stage.help);
    if (!is_open) continue;
    if (stage.options.empty()) Text("It has no options.", kSoftText, Font::kSmall);
    ImGui::PushID(stage.name.c_str());
    DrawGroup("pipeline." + stage.name, stage.options, stage.values, stage.first_values);
    ImGui::PopID();
  }
  ImGui::PopStyleVar(2);
}

}  // namespace skopos::viewer
