#pragma once

#include <filesystem>
#include <string>

#include "outside/offsets.hpp"
#include "report/gallery.hpp"
#include "skopos/runner/detail/scenario.hpp"

// The truth that a user names: a truth folder, one file of TUM poses, or a recording.
namespace skopos::runner {

// Writes it to `folder`/truth, less the offsets that are to be fitted, and returns those. A
// recording also gives the scenario its map and the gallery its frames. Throws InputError if it has
// nothing in common with the estimate.
Offsets WriteTruth(const std::filesystem::path& source, const Results& estimate,
                   const FitChoice& fit, const std::filesystem::path& folder, Scenario& scenario,
                   Gallery& gallery);

// Which path a lone file of estimates is, such as "parts/plug". Throws InputError if it could be
// several.
std::string GuessFile(const std::filesystem::path& estimates, const std::filesystem::path& source);

}  // namespace skopos::runner
