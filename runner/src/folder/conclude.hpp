#pragma once

#include <filesystem>

#include "report/gallery.hpp"
#include "skopos/runner/detail/run_record.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// Scores the estimates in a run's folder against the truth there, judges the expectations, and
// writes metrics.json and, given a gallery, report.html. Fills in the rest of the record.
void Conclude(const std::filesystem::path& folder, const Scenario& scenario, const Gallery* gallery,
              RunRecord& record);

}  // namespace skopos::runner
