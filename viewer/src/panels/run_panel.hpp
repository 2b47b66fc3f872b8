#pragma once

#include "play/status.hpp"

// How the run is going.
namespace skopos::viewer {

void DrawVerdict(const Status& status);
void DrawHealth(const Status& status);
void DrawExpectations(const Status& status);

void DrawLog(const Status& status);

}  // namespace skopos::viewer
