#include "panes/pane.hpp"

namespace skopos::viewer {
namespace {

void DrawChecklist(const Screen& screen, const Area& area, bool is_alone) {
  const Font font = is_alone ? Font::kPlain : Font::kSmall;
  ImVec2 at(area.end().x - Px(6), area.corner.y + Px(6));
  const auto add = [&](std::string_view text, ImU32 ink, Font face) {
    if (text.empty() || at.y > area.corner.y + area.size.y / 2) return;
    at.y = Plate(at, {1, 0}, text, ink, face, 0.7F * area.size.x).end().y + Px(2);
  };
  add(screen.title, kText, is_alone ? Font::kLarge : Font::kBold);
  for (const Screen::Item& item : screen.items) {
    add(item.text + (item.is_done ? "  ✓" : "  ○"), item.is_done ? kGood : kText, font);
  }
}

}  // namespace

void DrawWords(const Showing& showing, const Area& area, bool is_alone) {
  const runner::Snapshot& snapshot = *showing.status.snapshot;
  std::string caption = snapshot.Caption();
  ImU32 ink = kText;
  if (showing.tool != nullptr) {
    caption = showing.tool->Hint() + ". Esc ends this.";
    ink = kDoubt;
  } else if (snapshot.screen) {
    DrawChecklist(*snapshot.screen, area, is_alone);
    if (snapshot.screen->mood != Screen::Mood::kNeutral && !caption.empty()) {
      const bool is_good = snapshot.screen->mood == Screen::Mood::kGood;
      caption.insert(0, is_good ? "✓ " : "✗ ");
      ink = is_good ? kGood : kBad;
    }
  }
  if (caption.empty()) return;
  Plate({area.corner.x + area.size.x / 2, area.end().y - Px(30)}, {0.5, 1}, caption, ink,
        is_alone ? Font::kLarge : Font::kPlain, area.size.x - Px(50));
}

}  // namespace skopos::viewer
