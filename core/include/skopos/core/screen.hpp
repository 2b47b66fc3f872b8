#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace skopos {

// Words for the person in front of the camera, which the viewer shows large. The latest counts.
struct Screen {
  static constexpr std::string_view kTypeName = "screen";

  enum class Mood { kNeutral, kGood, kBad };

  struct Item {
    std::string text;
    bool is_done = false;
  };

  std::string title;
  std::string message;
  Mood mood = Mood::kNeutral;
  std::vector<Item> items;  // A checklist.
};

}  // namespace skopos
