#include "panels/setup_panel.hpp"

#include <fmt/format.h>

#include "window/widgets.hpp"

namespace skopos::viewer {
namespace {

bool TakesBox(const StageSheet& stage) {
  return std::ranges::any_of(stage.options, [](const OptionInfo& option) {
    return option.name == "box" && option.type.ends_with("number") &&
           (option.type.starts_with("4 x ") || option.type.starts_with("list of "));
  });
}

std::string Summary(const Part& part) {
  std::string colour = part.colour ? "colour as named" : "no colour";
  if (part.hsv)
    colour = fmt::format("hue {:.0f}–{:.0f}°", part.hsv->hue_deg[0], part.hsv->hue_deg[1]);
  if (!part.initial_pose) return colour + ", no starting pose";
  return fmt::format("{}, starts {:.2f} m away", colour, part.initial_pose->translation().norm());
}

}  // namespace

void SetupPanel::PutToolAway() {
  tool_.reset();
  tool_label_.clear();
}

void SetupPanel::Offer(const std::string& label, bool is_possible, std::string_view tip,
                       const std::function<std::unique_ptr<Tool>()>& make) {
  const bool is_in_use = tool_label_ == label;
  ImGui::BeginDisabled(!is_possible);
  const bool is_pressed = Button(label, is_in_use ? Faded(kAccent, 130) : kRaised);
  ImGui::EndDisabled();
  Tip(tip);
  if (!is_pressed) return;
  if (is_in_use) return PutToolAway();
  tool_ = make();
  tool_label_ = label;
}

void SetupPanel::DrawPart(const Part& part, const Frame& frame) {
  Heading(part.name);
  Wrapped(Summary(part), kSoftText, Font::kSmall);
  MapValue("part " + part.name, Summary(part));
  Offer(fmt::format("Learn colour##colour {}", part.name), frame.colour != nullptr,
        "Click on the part in the picture", [&] { return MakeColourTool(part, player_); });
  ImGui::SameLine();
  Offer(fmt::format("Place##place {}", part.name), frame.intrinsics.has_value(),
        "Drag its starting pose until it fits. This needs a calibrated camera",
        [&] { return MakePoseTool(part, frame, player_); });
}

void SetupPanel::Draw(const Status& status) {
  const RunSheet& sheet = *status.sheet;
  const bool has_targets = std::ranges::any_of(sheet.stages, &TakesBox);
  if (status.snapshot->cameras.empty() || (sheet.parts.empty() && !has_targets)) {
    return Wrapped(
        "There is nothing to point at. These tools are for a camera's view of `parts`, or of the "
        "target of a stage that has the option `box`.",
        kSoftText);
  }
  Wrapped(
      "Pause at the first frame, choose a tool and point at the picture. The stages then start "
      "afresh. Save keeps the result.",
      kSoftText, Font::kSmall);
  for (const Part& part : sheet.parts) DrawPart(part, status.snapshot->cameras.front().frame);
  for (const StageSheet& stage : sheet.stages) {
    if (!TakesBox(stage)) continue;
    Heading(stage.name);
    const Setting* box = stage.values.Find("box");
    Wrapped(box != nullptr ? "box " + box->ToLine() : "no box", kSoftText, Font::kSmall);
    Offer(fmt::format("Draw box##box {}", stage.name), true, "Drag a box round the target",
          [&] { return MakeBoxTool(stage.name, player_); });
  }
}

}  // namespace skopos::viewer
