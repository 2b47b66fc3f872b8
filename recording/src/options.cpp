#include "skopos/recording/recording.hpp"

namespace skopos::recording {

void Options::Declare(OptionSet& options) {
  options
      .Add("depth_units_per_metre", depth_units_per_metre,
           "Scale of 16-bit depth images, if not what the recording or its format states")
      .Range(10, 1e6);
  options.Add("robot", robot, "Which robot of an MRCLAM folder that holds several").Range(1, 5);
  options.Add("csv", csv, "The columns and units of your own robot's log");
}

}  // namespace skopos::recording
