// One hypothesis is a part rendered, scored, and its occlusion map predicted and corrected, on one
// thread and at the tracker's default settings. Only the two kernels differ between simd and
// scalar.
#include <benchmark/benchmark.h>
#include <hwy/targets.h>

#include <cmath>

#include "parts/likelihood/kernels.hpp"
#include "parts/model/part_model.hpp"
#include "skopos/core/random.hpp"

namespace skopos::algorithms {
namespace {

constexpr Intrinsics kKinect{640, 480, 525, 525, 319.5, 239.5};
constexpr double kDistanceM = 0.7;

Part Plug() { return {.shape = Shape::OfCylinder(0.0508, 0.0762)}; }
Part Rod() { return {.shape = Shape::OfCylinder(0.02, 0.15)}; }
Part Cube() { return {.shape = Shape::OfBox(Eigen::Vector3d::Constant(0.036))}; }

// The part before a wall, with its left third behind a hand, and noise and holes as a Kinect has.
DepthImage DepthOf(const PartModel& model, const Pose& pose) {
  const Window whole{.right = kKinect.width, .bottom = kKinect.height};
  Patch inverse_depth;
  model.Render(ScalarKernels(), kKinect, pose, whole, inverse_depth);
  const Window window = model.WindowOn(kKinect, pose);
  Random random(1, "noise");
  DepthImage depth(kKinect.width, kKinect.height);
  for (int y = 0; y < kKinect.height; ++y) {
    for (int x = 0; x < kKinect.width; ++x) {
      double z = *inverse_depth.At(x, y) > 0 ? 1 / *inverse_depth.At(x, y) : kDistanceM + 0.1;
      if (x < window.left + window.width() / 3) z = kDistanceM - 0.06;
      depth(x, y) = random.Uniform() < 0.05 ? 0 : static_cast<float>(random.Normal(z, 0.0015));
    }
  }
  return depth;
}

void Likelihood(benchmark::State& state, Part (*make_part)(), LikelihoodKernels (*make_kernels)()) {
  const PartTrackerOptions options;
  const LikelihoodKernels kernels = make_kernels();
  const PartModel model(make_part(), options);
  Pose pose =
      MakePose({0, 0, kDistanceM}, Eigen::Quaterniond(RotationFromVector({1.9, -0.5, 0.4})));
  pose.translation() -= pose.linear() * model.bounds().center();
  Observation observation(options);
  const Intrinsics grid = GridOf(kKinect, options.stride_px);
  observation.Sample(DepthOf(model, pose), kKinect, options.stride_px,
                     {0, 0, grid.width, grid.height});

  Patch rendering;
  model.Render(kernels, grid, pose, model.WindowOn(grid, pose), rendering);
  Patch prior;
  kernels.score(observation, rendering, Patch(), prior);

  Random random(1, "hypotheses");
  std::vector<Pose> hypotheses(500);
  for (Pose& hypothesis : hypotheses) {
    hypothesis = model.Jittered(pose, options.motion.position_sigma_m,
                                options.motion.rotation_sigma_rad, random);
  }

  Patch occlusion;
  double mean = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    mean = 0;
    for (const Pose& hypothesis : hypotheses) {
      model.Render(kernels, grid, hypothesis, model.WindowOn(grid, hypothesis), rendering);
      mean += kernels.score(observation, rendering, prior, occlusion) /
              static_cast<double>(hypotheses.size());
    }
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(hypotheses));
  state.counters["log_likelihood"] = mean;
  if (make_kernels == &SimdKernels) {
    state.SetLabel(hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()));
  }
}

BENCHMARK_CAPTURE(Likelihood, , Plug, SimdKernels)->Name("likelihood/simd");
BENCHMARK_CAPTURE(Likelihood, , Plug, ScalarKernels)->Name("likelihood/scalar");
BENCHMARK_CAPTURE(Likelihood, , Rod, SimdKernels)->Name("likelihood-rod/simd");
BENCHMARK_CAPTURE(Likelihood, , Rod, ScalarKernels)->Name("likelihood-rod/scalar");
BENCHMARK_CAPTURE(Likelihood, , Cube, SimdKernels)->Name("likelihood-cube/simd");
BENCHMARK_CAPTURE(Likelihood, , Cube, ScalarKernels)->Name("likelihood-cube/scalar");

}  // namespace
}  // namespace skopos::algorithms
