#pragma once

#include <filesystem>
#include <vector>

#include "skopos/core/drivers.hpp"

namespace skopos::runner {

// The cameras and bases of plugins that LoadStages has accepted.
Drivers LoadDrivers(const std::vector<std::filesystem::path>& plugins);

}  // namespace skopos::runner
