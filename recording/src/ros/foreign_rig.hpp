#pragma once

#include <memory>

#include "bags/bag.hpp"
#include "playback.hpp"

namespace skopos::recording::ros {

// Another program's bag as one camera and one base, in the order of the messages' stamps.
std::unique_ptr<Playback> Play(std::unique_ptr<Bag> bag, const Options& options);

}  // namespace skopos::recording::ros
