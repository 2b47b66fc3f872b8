#include <gmock/gmock.h>

#include "algorithms/parts/ray_cast.hpp"
#include "parts/published/scene_scorer.hpp"
#include "support/instruction_sets.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using test::Body;
using test::kSmallCamera;

const Part kCube{.shape = Shape::OfBox(Eigen::Vector3d::Constant(0.04))};
const Part kRod{.shape = Shape::OfCylinder(0.02, 0.15)};

// Runs a check on the reference and on every instruction set that this processor has.
void ForAllKernels(const std::function<void(const LikelihoodKernels&)>& check) {
  check(ScalarKernels());
  test::ForEachInstructionSet([&] { check(SimdKernels()); });
}

struct PixelResult {
  double log_ratio;
  double occlusion;
};

PixelResult ScorePixel(const LikelihoodKernels& kernels, float rendered_m, float measured_m,
                       double prior) {
  Observation observation({.pixels = {.initial_occlusion = prior}});
  observation.Sample(DepthImage(4, 4, measured_m), {4, 4, 500, 500, 2, 2}, 1, {0, 0, 4, 4});
  Patch rendering({0, 0, 4, 4});
  Patch occlusion;
  *rendering.At(2, 1) = 1 / rendered_m;
  const double log_ratio = kernels.score(observation, rendering, Patch(), occlusion);
  return {log_ratio, prior + *occlusion.At(2, 1)};
}

Pose PoseInView(Random& random) {
  Pose pose = test::RandomPose(random);
  pose.translation() = pose.translation().cwiseProduct(Eigen::Vector3d(0.2, 0.15, 0.15));
  return pose.pretranslate(Eigen::Vector3d(0, 0, 0.6));
}

// The values follow from equations 4.29-4.45 of Hadfield (2017) with dbot's default settings.
TEST(PixelModel, GivesTheKnownRatiosAndOcclusions) {
  ForAllKernels([](const LikelihoodKernels& kernels) {
    for (const auto& [measured_m, log_ratio, occlusion] : {std::tuple(1.0F, 5.45151, 0.000430),
                                                           {0.8F, -1.59273, 0.981365},
                                                           {1.05F, -5.29758, 0.1}}) {
      const PixelResult result = ScorePixel(kernels, 1, measured_m, 0.1);
      EXPECT_NEAR(result.log_ratio, log_ratio, 3e-5);
      EXPECT_NEAR(result.occlusion, occlusion, 2e-6);
    }
  });
}

TEST(PixelModel, VisibleAndOccludedDensitiesIntegrateToOne) {
  constexpr double kStepM = 0.001;
  const PixelModel model({});
  double visible = 0;
  double occluded = 0;
  double background = 0;
  for (int i = 0; i < 6000; ++i) {
    const auto z = static_cast<float>((i + 0.5) * kStepM);
    const double mass = kStepM * (0.01 / 6) / model.Tail(z);
    background += mass;
    visible += mass * std::exp(ScorePixel(SimdKernels(), 1, z, 0).log_ratio);
    occluded += mass * std::exp(ScorePixel(SimdKernels(), 1, z, 1).log_ratio);
  }
  EXPECT_NEAR(visible, 1.00002, 2e-5);
  EXPECT_NEAR(occluded, 1.00002, 2e-5);
  EXPECT_NEAR(background, 0.98456, 2e-5);
}

TEST(PixelModel, LearnsNothingFromAPixelWithNoReading) {
  ForAllKernels([](const LikelihoodKernels& kernels) {
    for (const float blank : {0.0F, std::numeric_limits<float>::quiet_NaN()}) {
      const PixelResult result = ScorePixel(kernels, 1, blank, 0.3);
      EXPECT_NEAR(result.log_ratio, 0, 1e-6);
      EXPECT_NEAR(result.occlusion, 0.3, 1e-6);
    }
  });
}

TEST(OcclusionDrift, SettlesAtAQuarter) {
  OcclusionDrift drift(0.1, {});
  drift.Advance(1.0 / 30);
  EXPECT_NEAR(drift.unseen(), 0.102533, 1e-6);

  drift = OcclusionDrift(0.1, {});
  drift.Advance(1);
  EXPECT_NEAR(drift.unseen(), 0.16, 1e-6);
  EXPECT_NEAR(drift.unseen() + (1 - 0.1) * drift.decay(), 0.7, 1e-6);  // From certainly hidden.
  drift.Advance(100);
  EXPECT_NEAR(drift.unseen(), 0.25, 1e-6);
}

TEST(Rendering, MatchesRaysCastAtABox) {
  const Part slab{.shape = Shape::OfBox({0.02, 0.05, 0.2})};
  const PartModel model(slab, {});
  ForAllKernels([&](const LikelihoodKernels& kernels) {
    Random random(1, "boxes");
    int covered = 0;
    int wrong = 0;
    for (int trial = 0; trial < 20; ++trial) {
      const Body body{slab, PoseInView(random)};
      const Window window = model.WindowOn(kSmallCamera, body.pose);
      Patch rendering;
      model.Render(kernels, kSmallCamera, body.pose, window, rendering);
      Patch whole;
      whole.ResetFrom({0, 0, kSmallCamera.width, kSmallCamera.height}, rendering, 1);
      for (int y = 0; y < kSmallCamera.height; ++y) {
        for (int x = 0; x < kSmallCamera.width; ++x) {
          const double hit_m = test::DepthOfHit(body, kSmallCamera.Unproject({x, y}));
          covered += hit_m > 0 ? 1 : 0;
          wrong += std::abs(*whole.At(x, y) - (hit_m > 0 ? 1 / hit_m : 0)) > 1e-4 ? 1 : 0;
        }
      }
    }
    EXPECT_GT(covered, 20'000);
    EXPECT_LE(wrong, 2);  // A pixel's centre may lie on an edge.
  });
}

TEST(Kernels, EveryInstructionSetAgreesWithTheReference) {
  const Frame frame = test::CastRays({{kRod, test::TableFrame()}});
  Observation observation({.pixels = {.initial_occlusion = 0.1}});
  observation.Advance(0.1);
  observation.Sample(*frame.depth, kSmallCamera, 2, {4, 8, 120, 92});
  Random speckle(1, "odds");
  for (float& odds : observation.odds().values()) odds = speckle.Below(2) == 0 ? 9 : 0.005F;
  const std::array models = {PartModel(kCube, {}), PartModel(kRod, {}),
                             PartModel({.shape = Shape::OfSphere(0.1)}, {})};

  ForAllKernels([&](const LikelihoodKernels& kernels) {
    Random random(1, "agreement");
    int covered = 0;
    int drawn_otherwise = 0;
    for (int trial = 0; trial < 300; ++trial) {
      const PartModel& model = models[trial % models.size()];
      const Pose pose = PoseInView(random);
      const Window window = model.WindowOn(observation.grid(), pose).Overlap(observation.window());
      if (window.empty()) continue;
      Patch expected;
      Patch drawn;
      model.Render(ScalarKernels(), observation.grid(), pose, window, expected);
      model.Render(kernels, observation.grid(), pose, window, drawn);
      Patch old_map({window.left + 4, window.top - 4, window.right + 4, window.bottom - 4});
      for (float& excess : old_map.values()) {
        excess = static_cast<float>(random.Uniform(-0.1, 0.9));
      }
      Patch expected_map;
      Patch map;

      EXPECT_NEAR(kernels.score(observation, expected, old_map, map),
                  ScalarKernels().score(observation, expected, old_map, expected_map), 0.02);
      for (std::size_t i = 0; i < drawn.values().size(); ++i) {
        ASSERT_NEAR(map.values()[i], expected_map.values()[i], 1e-4);
        covered += expected.values()[i] > 0 ? 1 : 0;
        drawn_otherwise += std::abs(drawn.values()[i] - expected.values()[i]) > 1e-4 ? 1 : 0;
      }
    }
    EXPECT_GT(covered, 50'000);
    EXPECT_LE(drawn_otherwise, 5);
  });
}

TEST(PartModel, TurnsAnInsideOutMeshTheRightWay) {
  Mesh mesh = *kCube.shape.mesh;
  for (auto& triangle : mesh.triangles) std::swap(triangle[0], triangle[1]);
  const PartModel model({.shape = {.mesh = std::make_shared<Mesh>(mesh)}}, {});
  Patch rendering;
  model.Render(SimdKernels(), kSmallCamera, MakePose({0, 0, 0.52}), {100, 80, 140, 100}, rendering);
  EXPECT_NEAR(*rendering.At(120, 90), 1 / 0.5, 1e-5);
}

TEST(Solid, AllowsMatedFacesButNotOverlap) {
  const Solid cube(Weld(*kCube.shape.mesh), 0.002);
  EXPECT_FALSE(cube.Intersects(cube, MakePose({0.1, 0, 0})));
  EXPECT_FALSE(cube.Intersects(cube, MakePose({0.0385, 0, 0})));
  EXPECT_TRUE(cube.Intersects(cube, MakePose({0.037, 0, 0})));
  EXPECT_TRUE(cube.Intersects(cube, Pose::Identity()));
}

TEST(Solid, KnowsTheHollowOfAConcavePart) {
  Mesh jaws = MakeBox({0.01, 0.06, 0.06});  // Two plates, 50 mm apart.
  const Mesh plate = jaws;
  const auto count = static_cast<std::uint32_t>(plate.vertices.size());
  for (const auto& vertex : plate.vertices)
    jaws.vertices.emplace_back(vertex + Eigen::Vector3f(0.06F, 0, 0));
  for (const auto& [a, b, c] : plate.triangles)
    jaws.triangles.push_back({a + count, b + count, c + count});
  const Solid holder(Weld(jaws), 0.002);
  const Solid cube(Weld(*kCube.shape.mesh), 0.002);
  EXPECT_FALSE(holder.Intersects(cube, MakePose({0.03, 0, 0})));
  EXPECT_TRUE(holder.Intersects(cube, MakePose({0.02, 0, 0})));
}

class TwoCubes : public ::testing::Test {
 protected:
  static Pose OnTable(double x_m, double height_m = 0.02) {
    return test::TableFrame() * MakePose({x_m, 0, height_m});
  }

  double Score(Scene scene, const PartTrackerOptions::Penalties& penalties = {}) const {
    SceneScorer scorer({.penalties = penalties}, {.parts = {kCube, kCube}});
    scorer.Observe(frame_, {.table = test::TiltedTable()});
    return scorer.Score(scene);
  }

  static constexpr PartTrackerOptions::Penalties kNone{.intersection = 0, .below_table_per_m = 0};
  Frame frame_ = test::CastRays({{kCube, OnTable(0)}, {kCube, OnTable(0.1)}});
};

TEST_F(TwoCubes, APixelCountsOnceHoweverManyPartsCoverIt) {
  const double one = Score({{OnTable(0)}, {}}, kNone);
  EXPECT_GT(one, 500);
  EXPECT_NEAR(Score({{OnTable(0)}, {OnTable(0)}}, kNone), one, 1e-3);
  EXPECT_NEAR(Score({{OnTable(0)}, {OnTable(0.1)}}), one + Score({{}, {OnTable(0.1)}}), 1e-3);
}

TEST_F(TwoCubes, PenalisesOverlapOnceAndSinkingByItsDepth) {
  const PartTrackerOptions::Penalties published{.intersection = -std::log(0.01),
                                                .below_table_per_m = 1000};
  const Scene overlapping = {{OnTable(0)}, {OnTable(0.02)}};
  EXPECT_NEAR(Score(overlapping, published) - Score(overlapping, kNone), std::log(0.01), 1e-3);
  const Scene sunk = {{OnTable(0, 0.013)}, {}};
  EXPECT_NEAR(Score(sunk, published) - Score(sunk, kNone), -7, 1e-3);
}

TEST_F(TwoCubes, ARememberedScoreIsDroppedWhenAnotherPartComesInFront) {
  SceneScorer scorer({}, {.parts = {kCube, kCube}});
  scorer.Observe(frame_, {.table = test::TiltedTable()});
  Scene scene = {{OnTable(0)}, {OnTable(0.1)}};
  scorer.Score(scene);
  for (const Pose& pose : {OnTable(0.01, 0.065), OnTable(0.1)}) {
    scene[1].MoveTo(pose);
    EXPECT_DOUBLE_EQ(scorer.Score(scene), Score({{OnTable(0)}, {pose}}));
  }
}

TEST_F(TwoCubes, AnOccluderCostsLessOnceTheMapHasLearntOfIt) {
  const Part hand{.shape = Shape::OfBox({0.1, 0.1, 0.01})};
  const Frame covered = test::CastRays({{hand, MakePose({0, 0, 0.5})}});
  SceneScorer scorer(PartTrackerOptions::Of(PartTrackerOptions::Preset::kPublished),
                     {.parts = {kCube}});
  scorer.Observe(covered, {});
  Scene scene = {{OnTable(0)}};
  EXPECT_LT(scorer.Score(scene), -100);
  scorer.CorrectOcclusion(scene);
  EXPECT_GT(scorer.Score(scene), 0);
}

}  // namespace
}  // namespace skopos::algorithms
