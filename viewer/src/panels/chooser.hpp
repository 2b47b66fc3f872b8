#pragma once

#include <optional>
#include <string>
#include <vector>

#include "window/widgets.hpp"

namespace skopos::viewer {

// The list of scenarios: those in the working folder, and the shipped ones.
class Chooser {
 public:
  Chooser();

  // The name or file that the user has chosen, or an empty one for going back.
  std::optional<std::string> Draw(const Area& area, bool can_go_back) const;

 private:
  struct Entry {
    std::string name;
    std::string description;
  };

  static void DrawCards(const std::vector<Entry>& entries, std::optional<std::string>& chosen);

  std::vector<Entry> own_;
  std::vector<Entry> shipped_;
};

}  // namespace skopos::viewer
