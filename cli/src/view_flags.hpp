#pragma once

#include <filesystem>
#include <optional>

#include "command.hpp"
#include "skopos/viewer/detail/viewer.hpp"

namespace skopos::cli {

// The flags that show a run in a window or make a video of it.
class ViewFlags {
 public:
  // The command `view` needs no --view.
  explicit ViewFlags(bool is_watched) : is_watched_(is_watched) {}

  void Declare(Arguments& arguments);

  // Throws InputError for a flag that makes no sense.
  std::optional<runner::VideoOptions> Video(bool overwrite) const;

  bool wants_window() const { return is_watched_ || screenshot_; }

  // Fills in the rest of the request, loads the viewer and returns when its window is closed.
  viewer::Result Show(viewer::Request request) const;

 private:
  bool is_watched_;
  bool starts_paused_ = false;
  std::optional<double> speed_;
  std::optional<std::filesystem::path> screenshot_;
  std::optional<std::filesystem::path> video_;
};

}  // namespace skopos::cli
