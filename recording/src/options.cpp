#include "skopos/recording/recording.hpp"

namespace skopos::recording {

void Options::Declare(OptionSet& options) {
  options
      .Add("depth_units_per_metre", depth_units_per_metre,
           "Scale of 16-bit depth images, if not what the recording or its format states")
      .Range(10, 1e6);
}

}  // namespace skopos::recording
