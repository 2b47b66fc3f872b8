#pragma once

#include "skopos/core/samples.hpp"

// Each gives a camera's sample a changed copy of its image, and leaves any other sample alone.
namespace skopos::runner {

// That share of the image, from the left, turns black or has no reading.
void Cover(double share, Sample& sample);

// Scales the light that the colour image stands for.
void Relight(double brightness, Sample& sample);

}  // namespace skopos::runner
