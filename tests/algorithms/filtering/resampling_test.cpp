#include "skopos/algorithms/filtering/resampling.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <limits>

namespace skopos::algorithms {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::Pointwise;
using Weights = std::vector<double>;

constexpr double kImpossible = -std::numeric_limits<double>::infinity();

TEST(NormaliseLogWeights, CopesWithLogarithmsBeyondTheRangeOfExp) {
  EXPECT_THAT(NormaliseLogWeights(Weights{5000, 5000 + std::log(3), kImpossible, std::nan("")}),
              Pointwise(DoubleNear(1e-9), Weights{0.25, 0.75, 0, 0}));
}

TEST(NormaliseLogWeights, WeighsImpossibleParticlesEqually) {
  EXPECT_THAT(NormaliseLogWeights(Weights{kImpossible, kImpossible}), ElementsAre(0.5, 0.5));
}

TEST(KlFromUniform, RunsFromZeroToTheLogarithmOfTheCount) {
  EXPECT_NEAR(KlFromUniform(Weights(4, 0.25)), 0, 1e-12);
  EXPECT_NEAR(KlFromUniform(Weights{0.7, 0.1, 0.1, 0.1}), 0.445846, 1e-6);
  Weights one_survivor(45, 0);
  one_survivor[7] = 1;
  EXPECT_NEAR(KlFromUniform(one_survivor), 3.806662, 1e-6);
}

TEST(EffectiveSampleSize, CountsTheParticlesThatShareTheWeight) {
  EXPECT_DOUBLE_EQ(EffectiveSampleSize(Weights{0.5, 0, 0.5, 0}), 2);
}

TEST(ResampleSystematic, DrawsEachParticleWithinOneOfItsShare) {
  Random random(1, "resampling");
  for (int trial = 0; trial < 200; ++trial) {
    Weights log_weights(1 + random.Below(30));
    for (double& log_weight : log_weights) log_weight = random.Normal(0, 3);
    const Weights weights = NormaliseLogWeights(log_weights);
    const int count = 1 + random.Below(100);
    const std::vector<int> parents = ResampleSystematic(weights, count, random);
    ASSERT_EQ(std::ssize(parents), count);
    for (int i = 0; i < std::ssize(weights); ++i) {
      EXPECT_NEAR(static_cast<double>(std::ranges::count(parents, i)), count * weights[i], 1);
    }
  }
}

}  // namespace
}  // namespace skopos::algorithms
