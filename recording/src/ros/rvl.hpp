#pragma once

#include <cstdint>
#include <string_view>

#include "skopos/core/image.hpp"

namespace skopos::recording::ros {

// Run lengths and differences in groups of three bits (Wilson 2017), after the width and height.
// Throws InputError if the data is broken.
Image<std::uint16_t> DecodeRvl(std::string_view bytes);

}  // namespace skopos::recording::ros
