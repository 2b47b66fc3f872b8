// Turns one 640x480 image of Kinect codes into metres on the pixels of a colour camera with a lens.
#include <benchmark/benchmark.h>

#include "skopos/core/detail/registration.hpp"
#include "skopos/core/random.hpp"

namespace skopos::detail {
namespace {

void Register(benchmark::State& state, Kernel kernel) {
  const Registration registration(
      {{640, 480, 575.8, 575.8, 314.5, 235.5}, MakePose({-0.025, 0, 0})},
      {640, 480, 525, 525, 319.5, 239.5, {0.2, -0.5, 0, 0, 0.4}});
  KinectCodeImage codes(640, 480);
  Random random(1, "codes");
  for (std::uint16_t& code : codes.pixels()) {
    code = random.Uniform() < 0.08 ? KinectCodeModel::kNoReading
                                   : static_cast<std::uint16_t>(800 + random.Below(3));
  }
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(registration.Apply(KinectCodeModel().ToMetres(codes), kernel));
  }
}

BENCHMARK_CAPTURE(Register, , Kernel::kVector)
    ->Name("registration/simd")
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(Register, , Kernel::kPlain)
    ->Name("registration/plain")
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace skopos::detail
