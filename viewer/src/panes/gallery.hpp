#pragma once

#include <memory>
#include <string>
#include <vector>

#include "panes/pane.hpp"

namespace skopos::viewer {

// Lays the pictures out: one large, and the others in a column beside it.
class Gallery {
 public:
  void Draw(const Showing& showing, Area area, bool shows_only_large);

 private:
  enum class Size { kSmall, kLarge, kAlone };

  struct Entry {
    std::string title;
    std::unique_ptr<Pane> pane;
    bool is_camera = false;
    bool is_shown = true;
  };

  void Gather(const Showing& showing);
  Entry* ChooseLarge(const Showing& showing, const std::vector<Entry*>& shown);
  void DrawEntry(Entry& entry, const Showing& showing, const Area& area, Size size);

  std::vector<Entry> entries_;
  std::string chosen_;  // The title of the one that the user has enlarged.
};

}  // namespace skopos::viewer
