#include <gmock/gmock.h>

#include <sstream>

#include "cli/program.hpp"
#include "report/world_drawings.hpp"
#include "scoring/scores.hpp"
#include "support/outside_tools.hpp"

namespace skopos::runner {
namespace {

// Ten seconds along x at 1 m/s, as `place` sees each pose. It may give none.
template <class Place>
Results Straight(Place place, const std::optional<Matrix6d>& covariance = std::nullopt) {
  Track track;
  std::vector<detail::TimedPose> poses;
  for (int step = 0; step <= 80; ++step) {
    const std::optional<Pose> pose = place(step / 8.0);
    if (!pose) continue;
    poses.push_back({FromSeconds(step / 8.0), *pose});
    if (covariance && step % 2 == 0) track.covariances[poses.back().time] = *covariance;
  }
  track.path = detail::Trajectory(std::move(poses));
  return {.robot = std::move(track)};
}

Metrics Measure(const Results& estimate) {
  const Results truth = Straight([](double x) { return MakePlanarPose(x, 0, 0); });
  return Score({estimate, truth, Knowledge(), ScoringOptions(), Time()}).metrics;
}

TEST(TrajectoryScores, AnotherFrameCountsOnlyBeforeAlignment) {
  const Metrics metrics = Measure(
      Straight([](double x) { return MakePlanarPose(0, 3, 0.5) * MakePlanarPose(x, 0, 0); }));
  EXPECT_GT(metrics.at("robot.position_error_m.rmse"), 3);
  EXPECT_NEAR(metrics.at("robot.rotation_error_deg.max"), ToDegrees(0.5), 1e-9);
  for (const char* name : {"robot.ate_m.max", "robot.rpe_m.max", "robot.end_error_m"}) {
    EXPECT_NEAR(metrics.at(name), 0, 1e-9) << name;
  }
}

TEST(TrajectoryScores, AScaleErrorIsThatShareOfEachMetreAndOfTheWhole) {
  const Metrics metrics =
      Measure(Straight([](double x) { return MakePlanarPose(1.02 * x, 0, 0); }));
  EXPECT_NEAR(metrics.at("robot.rpe_m.mean"), 0.02, 1e-9);
  EXPECT_NEAR(metrics.at("robot.distance_m"), 10, 1e-9);
  EXPECT_NEAR(metrics.at("robot.end_error_percent"), 2, 1e-9);
  EXPECT_FALSE(metrics.contains("robot.nees.mean"));
}

TEST(TrajectoryScores, SilenceCostsCoverage) {
  const Metrics metrics = Measure(Straight(
      [](double x) { return x < 5 ? std::nullopt : std::optional(MakePlanarPose(x, 0, 0)); }));
  EXPECT_NEAR(metrics.at("robot.coverage"), 43.0 / 81, 1e-9);  // An estimate reaches 0.25 s.
}

TEST(TrajectoryScores, NeesIsTheErrorInSigmasSquared) {
  Matrix6d covariance = Matrix6d::Zero();
  covariance.diagonal() << 0.01, 0.04, 0, 0, 0, 0.0025;
  const auto off = [](double x) { return MakePlanarPose(x + 0.1, -0.4, 0.1); };
  const Metrics metrics = Measure(Straight(off, covariance));
  EXPECT_NEAR(metrics.at("robot.nees.mean"), 1 + 4 + 4, 1e-9);
  EXPECT_EQ(metrics.at("robot.nees.within_95"), 0);
  EXPECT_NEAR(metrics.at("robot.nees.coverage"), 41.0 / 81, 1e-9);
  EXPECT_EQ(Measure(Straight(off, Matrix6d::Zero())).at("robot.nees.coverage"), 0);
}

TEST(Ellipse, LiesWhereChiSquareIsAtIts95PerCentPoint) {
  Matrix6d covariance = Matrix6d::Zero();
  covariance.topLeftCorner<2, 2>() << 2, -1, -1, 1;  // Its inverse is [1 1; 1 2].
  const Drawing::Line line = DrawEllipse({0, 0, 1}, covariance, {});
  EXPECT_GT(line.points.size(), 16);
  for (const Eigen::Vector3d& at : line.points) {
    EXPECT_NEAR(std::pow(at.x() + at.y(), 2) + at.y() * at.y(), -2 * std::log(0.05), 1e-3);
  }
}

TEST(TrajectoryScores, AgreeWithEvo) {
  SKIP_WITHOUT_TOOL("python/bin/evo_ape");
  test::Workplace here;
  here.environment["HOME"] = here.path();
  here.Skopos({"run", "dead-reckoning", "--duration", "50", "--out", "run", "--set",
               "world.robots.robot.left_diameter_scale=1.004"});
  const Metrics metrics = here.Record("run").metrics;

  const auto compare = [&](const std::string& name, std::vector<std::string> command) {
    command.front() = test::OutsideTool("python/bin/" + command.front());
    command.insert(command.begin() + 1, {"tum", "run/truth/robot.txt", "run/estimate/robot.txt"});
    const test::Outcome outcome = here.Run(command);
    std::istringstream words(outcome.out);
    int compared = 0;
    for (std::string word; words >> word;) {
      double value = 0;
      const auto ours = metrics.find(fmt::format("robot.{}.{}", name, word));
      if (ours == metrics.end() || !(words >> value)) continue;
      EXPECT_NEAR(ours->second, value, 2e-6) << ours->first;
      ++compared;
    }
    EXPECT_EQ(compared, 4) << outcome.out << outcome.err;  // Mean, median, RMSE and maximum.
  };
  compare("position_error_m", {"evo_ape"});
  compare("ate_m", {"evo_ape", "--align"});
  compare("rpe_m", {"evo_rpe", "-d", "1", "-u", "m", "--pairs_from_reference"});
  compare("rpe_deg",
          {"evo_rpe", "-d", "1", "-u", "m", "--pairs_from_reference", "-r", "angle_deg"});
}

}  // namespace
}  // namespace skopos::runner
