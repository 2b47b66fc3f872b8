#include "panels/run_panel.hpp"

#include <fmt/format.h>

#include <ranges>

#include "window/widgets.hpp"

namespace skopos::viewer {
namespace {

using Judged = runner::Judgement::Status;

// A mark, then lines of text that keep clear of it.
void Mark(std::string_view sign, ImU32 ink) {
  const float left = ImGui::GetCursorPosX();
  Text(sign, ink, Font::kBold);
  ImGui::SameLine(left + Px(19));
  ImGui::BeginGroup();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {Px(6), Px(2)});
}

void EndMark() {
  ImGui::PopStyleVar();
  ImGui::EndGroup();
}

void DrawJudgement(const runner::Judgement& judgement, bool is_final) {
  std::string_view sign = "○";
  ImU32 ink = kSoftText;
  std::string words = judgement.note;
  if (judgement.status == Judged::kMet) {
    sign = "✓";
    ink = kGood;
  } else if (judgement.status == Judged::kMissed) {
    sign = is_final ? "✗" : "△";
    ink = is_final ? kBad : kDoubt;
  }
  if (judgement.value) words = runner::FormatFigure(*judgement.value);
  Mark(sign, ink);
  Wrapped(judgement.expectation.metric, kText, Font::kSmall);
  Text(words, ink, Font::kSmall);
  ImGui::SameLine();
  const bool is_pending = judgement.status == Judged::kMissed && !is_final;
  Text(fmt::format("·  {}{}", is_pending ? "not yet " : "", judgement.expectation.InWords()),
       kSoftText, Font::kSmall);
  EndMark();
  MapValue("expect " + judgement.expectation.metric, ToString(judgement.status));
}

void DrawEntry(const runner::LogEntry& entry, double start_s) {
  const bool is_trouble = entry.kind == "warning" || entry.kind == "lost";
  Text(fmt::format("{:.2f}", start_s + entry.time_s), kSoftText, Font::kSmall);
  ImGui::SameLine(std::max(Px(46), ImGui::GetItemRectSize().x + Px(6)));
  ImGui::BeginGroup();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {Px(6), Px(2)});
  Text(entry.kind, is_trouble ? kDoubt : kAccent, Font::kSmall);
  ImGui::SameLine();
  Wrapped(entry.subject, kText, Font::kSmall);
  if (!entry.message.empty()) Wrapped(entry.message, kSoftText, Font::kSmall);
  EndMark();
}

}  // namespace

void DrawVerdict(const Status& status) {
  if (!status.record) {
    if (!status.sheet->description.empty()) {
      Wrapped(status.sheet->description, kSoftText, Font::kSmall);
    }
    return;
  }
  const bool has_passed = status.record->Passed();
  Wrapped(status.record->Verdict(), has_passed ? kGood : kBad);
  Wrapped(fmt::format("Results are in {}", status.folder.string()), kSoftText, Font::kSmall);
}

void DrawHealth(const Status& status) {
  if (status.snapshot->health.empty()) return;
  Heading("Devices");
  for (const DeviceHealth& device : status.snapshot->health) {
    if (!device.is_connected) {
      Mark("✗", kBad);
    } else {
      Mark(device.state.empty() ? "✓" : "△", device.state.empty() ? kGood : kDoubt);
    }
    std::string state = device.is_connected ? "connected" : "not connected";
    if (!device.state.empty()) state = device.state;
    Wrapped(fmt::format("{}: {}", device.device, state), kText, Font::kSmall);
    Wrapped(fmt::format("{} received, {} dropped, {} corrupt, {} gaps", device.received,
                        device.dropped, device.corrupt, device.gaps),
            kSoftText, Font::kSmall);
    EndMark();
    MapValue("device " + device.device, state);
  }
}

void DrawExpectations(const Status& status) {
  const std::vector<runner::Judgement>& judgements =
      status.record ? status.record->expectations : status.snapshot->expectations;
  if (judgements.empty()) return;
  Heading(status.record ? "Expectations" : "Expectations so far");
  for (const runner::Judgement& judgement : judgements) {
    DrawJudgement(judgement, status.record.has_value());
  }
}

void DrawLog(const Status& status) {
  Heading("Events");
  const std::vector<runner::LogEntry>& log = status.snapshot->log;
  if (log.empty()) return Text("None so far.", kSoftText, Font::kSmall);
  // The newest is on top, where it stays in view with no scrolling.
  for (const runner::LogEntry& entry : std::views::reverse(log)) DrawEntry(entry, status.start_s);
  MapValue("last event", fmt::format("{} {}", log.back().kind, log.back().subject));
}

}  // namespace skopos::viewer
