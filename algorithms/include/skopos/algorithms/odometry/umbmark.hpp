#pragma once

#include <optional>
#include <span>

#include "skopos/core/devices.hpp"
#include "skopos/core/end_offset.hpp"

// Calibration by squares driven both ways round (Borenstein and Feng 1996). Runs over bumps count
// only in BumpError.
namespace skopos::algorithms {

enum class UmbmarkMethod {
  kX,          // From the offsets along the first side.
  kY,          // From those across it.
  kJungChung,  // From the end headings (Jung and Chung 2012).
};

// Scales both diameters by the straight runs, if there are any. Do this first: squares take an
// error of scale for one of the separation.
WheelGeometry CorrectScale(const WheelGeometry& wheels, std::span<const EndOffset> offsets);

// One pass, which is right to first order. The offsets are against odometry with `wheels`. Throws
// InputError unless there are squares both ways, with headings if the method needs them.
WheelGeometry CorrectBySquares(const WheelGeometry& wheels, std::span<const EndOffset> offsets,
                               UmbmarkMethod method = UmbmarkMethod::kX);

// E_max: the length of the mean offset, in the worse direction. Throws likewise.
double SystematicError(std::span<const EndOffset> offsets);

// The extended test's score in radians: how far bumps move the end heading, summed over the two
// directions. Absent unless both have runs with bumps and without, with headings.
std::optional<double> BumpError(std::span<const EndOffset> offsets);

}  // namespace skopos::algorithms
