#pragma once

#include "play/status.hpp"
#include "window/widgets.hpp"

namespace skopos::viewer {

// The charts side by side. If there are more than fit, a click on a title chooses another.
class Plots {
 public:
  void Draw(const Status& status, const Area& area);

 private:
  std::vector<std::string> chosen_;  // The title that the user has put in each place, if any.
};

}  // namespace skopos::viewer
