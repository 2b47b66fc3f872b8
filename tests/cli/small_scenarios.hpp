#pragma once

#include <string>
#include <string_view>

#include "cli/program.hpp"

// Scenarios that are quick to record and export.
namespace skopos::test {

inline std::string WriteSmallPlug(const Workplace& here) {
  return here.Write("small-plug.yaml", R"(
extends: plug
duration: 0.3
rig:
  camera:
    colour: &lens {width: 160, height: 120, fx: 148, fy: 148, cx: 79.5, cy: 62}
    depth: *lens
expect: null
)");
}

inline std::string WriteSmallDrive(const Workplace& here) {
  return here.Write("small-drive.yaml", R"(
extends: scenes/room.yaml
map:
  landmarks: {post: {position: [2, 0]}}
rig:
  bases:
    robot: {gyro: {}, compass: {}, gps: {}, motion_capture: {}, laser: {}, sightings: {}}
pipeline:
  - use: dead-reckoning
  - {use: route, path: [{straight: 0.3}, {turn_deg: 45}]}
)");
}

}  // namespace skopos::test
