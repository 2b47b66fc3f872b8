#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "skopos/runner/detail/session.hpp"

namespace skopos::viewer {

struct Request {
  runner::ScenarioRequest scenario;  // With no name, the list is offered.
  runner::SessionOptions session;    // Its callbacks are called on another thread.
  std::function<std::unique_ptr<Rig>(const runner::Scenario&)> open_rig;
  std::optional<std::filesystem::path> screenshot;
  bool is_watched = true;  // If not, the window is only there for the screenshot.
  bool starts_paused = false;
  double speed = 1;  // Against real time; 0 for as fast as it goes.
  std::function<bool()> is_interrupted;
};

// The last run that the window showed.
struct Result {
  std::optional<runner::RunRecord> record;
  std::filesystem::path folder;
};

}  // namespace skopos::viewer

// Shows runs until the window is closed. Throws if there is no display, or the first run cannot
// start.
extern "C" void skopos_view(const skopos::viewer::Request& request, skopos::viewer::Result& result);
