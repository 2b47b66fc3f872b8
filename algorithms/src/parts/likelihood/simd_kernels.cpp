#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>

#include "parts/likelihood/kernels.hpp"

// Highway compiles the rest of this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "parts/likelihood/simd_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "parts/likelihood/render-inl.hpp"
#include "parts/likelihood/score-inl.hpp"

namespace skopos::algorithms::HWY_NAMESPACE {

LikelihoodKernels Kernels() {
  // One lane cannot hold a column of a band.
  return HWY_TARGET == HWY_SCALAR ? ScalarKernels() : LikelihoodKernels{&Render, &Score};
}

}  // namespace skopos::algorithms::HWY_NAMESPACE

#if HWY_ONCE
namespace skopos::algorithms {

HWY_EXPORT(Kernels);

LikelihoodKernels SimdKernels() { return HWY_DYNAMIC_DISPATCH(Kernels)(); }

}  // namespace skopos::algorithms
#endif
