#pragma once

#include <string>

#include "experiments/run_table.hpp"
#include "sweep/plan.hpp"

namespace skopos::runner {

// One self-contained page, whose size does not grow with the number of seeds.
std::string RenderSweepReport(const RunTable& table, const SweepPlan& plan,
                              const SweepTally& tally);

}  // namespace skopos::runner
