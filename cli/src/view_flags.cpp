#include "view_flags.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "interrupt.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::cli {
namespace {

namespace fs = std::filesystem;

// OpenGL and X11 would slow every start, and need not be installed where nobody watches.
decltype(&skopos_view) LoadViewer() {
  const fs::path file = runner::InstallPrefix() / "lib" / "skopos" / "viewer.so";
  if (!fs::exists(file)) {
    throw std::runtime_error(
        "this Skopos was built without the viewer; build it with -DSKOPOS_BUILD_VIEWER=ON, or save "
        "the run with --video FILE.mp4");
  }
  void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry = library != nullptr ? dlsym(library, "skopos_view") : nullptr;
  if (entry == nullptr) {
    throw std::runtime_error(
        fmt::format("cannot load the viewer, which needs libglfw3 and libgl1: {}", dlerror()));
  }
  return reinterpret_cast<decltype(&skopos_view)>(entry);
}

void CheckScreenshot(const fs::path& file) {
  if (detail::ToLower(file.extension().string()) != ".png" || fs::is_directory(file)) {
    throw InputError(fmt::format("--screenshot: {} must be a file ending in .png", file.string()));
  }
  std::error_code error;
  fs::create_directories(fs::absolute(file).parent_path(), error);
  if (error) {
    throw InputError(fmt::format("--screenshot: cannot make the folder {}: {}",
                                 file.parent_path().string(), error.message()));
  }
}

}  // namespace

void ViewFlags::Declare(Arguments& arguments) {
  if (!is_watched_) arguments.AddFlag("--view", is_watched_, "Watch and steer the run in a window");
  arguments.AddFlag("--paused", starts_paused_, "Open the window paused at the first frame");
  arguments.Add("--screenshot", "FILE.png", screenshot_,
                "Save the window at the run's end, and close it");
  arguments.Add("--video", "FILE.mp4", video_, "Save the run as a video; this needs no display");
  arguments.Add("--speed", "X", speed_,
                "Of the window and the video against real time; 0 lets the window go flat out");
}

std::optional<runner::VideoOptions> ViewFlags::Video(bool overwrite) const {
  if (starts_paused_ && !is_watched_) throw InputError("--paused needs --view");
  if (speed_ && !is_watched_ && !video_) throw InputError("--speed needs --view or --video");
  if (speed_ && *speed_ != 0 && (*speed_ < 0.01 || *speed_ > 1e4)) {
    throw InputError(
        fmt::format("--speed: {} is out of range: it must be 0, or from 0.01 to 10000", *speed_));
  }
  if (!video_) return std::nullopt;
  return runner::VideoOptions{*video_, speed_.value_or(0) > 0 ? *speed_ : 1, overwrite};
}

viewer::Result ViewFlags::Show(viewer::Request request) const {
  if (screenshot_) CheckScreenshot(*screenshot_);
  request.screenshot = screenshot_;
  request.is_watched = is_watched_;
  request.starts_paused = starts_paused_;
  request.speed = is_watched_ ? speed_.value_or(1) : 0;
  request.session.waits_for_setup = is_watched_ && !screenshot_;
  request.is_interrupted = [] { return Interruption() != 0; };
  const auto view = LoadViewer();
  CatchInterrupts();
  viewer::Result result;
  view(request, result);
  return result;
}

}  // namespace skopos::cli
