#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "skopos/core/part_status.hpp"
#include "skopos/core/time.hpp"

// parts/NAME.status, beside a part's poses: a line `t state confidence` a frame. In a truth folder
// the confidence is the share of the part that is in view.
namespace skopos::runner {

inline constexpr std::string_view kStatusExtension = ".status";

std::string FormatStatusLine(Time time, const PartStatus& status);

// Empty if there is no file. Throws InputError for a broken one.
std::map<Time, PartStatus> LoadStatuses(const std::filesystem::path& file);

}  // namespace skopos::runner
