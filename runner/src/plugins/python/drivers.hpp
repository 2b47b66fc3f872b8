#pragma once

#include <filesystem>

#include "skopos/core/drivers.hpp"

namespace skopos::runner::python {

// Adds the file's subclasses of skopos.Camera and skopos.Base. Each runs in a process of its own.
void AddDrivers(const std::filesystem::path& file, Drivers& drivers);

}  // namespace skopos::runner::python
