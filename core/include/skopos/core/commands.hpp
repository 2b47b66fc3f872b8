#pragma once

#include <string>
#include <variant>

namespace skopos {

// The speed that a base is to hold until it is told another.
struct Drive {
  double forward_m_per_s = 0;
  double turn_rad_per_s = 0;  // Counter-clockwise from above.
};

// The pitch that a camera's motor is to take; up is positive.
struct Tilt {
  double angle_rad = 0;
};

struct Command {
  std::variant<Drive, Tilt> action;
  std::string device;  // Empty for the rig's first device that can obey.
};

}  // namespace skopos
