#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/devices.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// Any stage may publish these, and a stage that takes one gets it from all earlier stages.
inline constexpr std::array kCommonTypes = {Event::kTypeName, Number::kTypeName,
                                            Drawing::kTypeName};

bool Provides(const StageUse& stage, std::string_view type);

// The index of the stage that feeds an input of another, or -1 if the rig does, or nothing.
int FindProvider(const std::vector<StageUse>& stages, int taker, const StageType::Input& input);

// Throws InputError, naming the stage, if the devices and earlier stages cannot feed one.
void CheckWiring(const std::vector<StageUse>& stages, const Devices& devices);

}  // namespace skopos::runner
