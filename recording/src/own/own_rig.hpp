#pragma once

#include <memory>
#include <optional>

#include "bags/bag.hpp"
#include "playback.hpp"

// A recording that Skopos made gives back exactly the samples that went into it.
namespace skopos::recording::own {

bool IsOwn(const Bag& bag);

std::optional<detail::ScenarioRecord> ReadScenario(const Bag& bag);

std::unique_ptr<Playback> Play(std::unique_ptr<Bag> bag, const Options& options);

}  // namespace skopos::recording::own
