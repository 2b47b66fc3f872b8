#pragma once

#include <filesystem>

#include "folder/results.hpp"
#include "report/gallery.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::runner {

// Both play a recording, and write its truth to `folder`/truth.

// At each frame and sample, as a run does, and at the estimates' own times, which are
// `clock_offset` behind. The gallery gets the frames, with the estimates.
void WriteRecordedTruth(Rig& recording, const Results& estimate, Time clock_offset,
                        const Knowledge& knowledge, const std::filesystem::path& folder,
                        Gallery& gallery);

// Many times a frame, for when it is not yet known which times are wanted.
void WriteDenseTruth(Rig& recording, const Results& estimate, const std::filesystem::path& folder);

}  // namespace skopos::runner
