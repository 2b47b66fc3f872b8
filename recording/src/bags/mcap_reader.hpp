#pragma once

#include <memory>

#include "bags/bag_file.hpp"
#include "bags/input_file.hpp"

namespace skopos::recording {

// By its index, or else from the front, as far as it is whole. A chunk's CRC is checked when the
// chunk is read.
std::unique_ptr<BagFile> OpenMcap(InputFile file, Catalogue& catalogue);

}  // namespace skopos::recording
