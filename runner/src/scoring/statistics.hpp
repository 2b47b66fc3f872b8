#pragma once

#include <span>

namespace skopos::runner {

// Each needs at least one value.
double Mean(std::span<const double> values);
double RootMeanSquare(std::span<const double> values);
double Quantile(std::span<const double> sorted, double share);  // Interpolated, as in NumPy.

}  // namespace skopos::runner
