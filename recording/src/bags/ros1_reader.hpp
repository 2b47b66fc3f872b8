#pragma once

#include <memory>
#include <string_view>

#include "bags/bag_file.hpp"
#include "bags/input_file.hpp"

namespace skopos::recording {

inline constexpr std::string_view kRos1Magic = "#ROSBAG V";

// A bag of version 2.0: by its index, or else from the front, as far as it is whole.
std::unique_ptr<BagFile> OpenRos1Bag(InputFile file, Catalogue& catalogue);

}  // namespace skopos::recording
