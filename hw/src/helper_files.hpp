#pragma once

#include <filesystem>

namespace skopos::hw {

// Beside this library, built or installed. It holds the guard and the stand-in libfreenect.
std::filesystem::path HelperFolder();

}  // namespace skopos::hw
