#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace skopos::runner {

// The words that a fault's `sensor` can be.
std::vector<std::string> SensorWords();

// Whether such a word takes in the samples of a type.
bool SensorGives(std::string_view sensor, std::string_view sample_type);

}  // namespace skopos::runner
