#pragma once

#include <cstdint>
#include <vector>

#include "sweep/plan.hpp"

// Both load scenarios, plugins and recordings in another process, so that this one stays small and
// fit to be forked. Both return false if they were interrupted.
namespace skopos::runner {

// Throws InputError unless every setting loads, its rig opens and its stages can be fed. Gives the
// plan its hashes, and the first scenario's seed if it has none.
bool Preflight(const SweepHooks& hooks, SweepPlan& plan);

// Throws InputError if these runs would not now be what they were when the plan was made.
bool CheckUnchanged(const SweepPlan& plan, const std::vector<std::int64_t>& runs,
                    const SweepHooks& hooks);

// Why the runs of `earlier` cannot be the first runs of `plan`; empty if they can.
std::string WhyUnlike(const SweepPlan& earlier, const SweepPlan& plan);

}  // namespace skopos::runner
