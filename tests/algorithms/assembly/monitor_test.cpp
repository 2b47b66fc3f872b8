#include "skopos/algorithms/assembly/monitor.hpp"

#include "algorithms/assembly/products.hpp"
#include "assembly/joint.hpp"

namespace skopos::algorithms {
namespace {

using test::Cell;
using test::Chain;
using test::kCube;
using test::kElbow;
using test::kRod;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;
using Mistake = AssemblyProgress::Mistake;
using Poses = std::vector<std::optional<Pose>>;

// Shows a monitor poses at 30 Hz, from some viewpoint and each disguised by its symmetry.
class Bench {
 public:
  explicit Bench(Knowledge knowledge)
      : knowledge_(std::move(knowledge)), monitor_({}, knowledge_) {}

  // Returns the joints made (+) and undone (-) meanwhile.
  std::vector<std::string> Show(const Poses& poses, double seconds = 0.5, int hidden = -1) {
    std::vector<std::string> changes;
    for (int frame = 0; frame < std::lround(30 * seconds); ++frame) {
      Workbench bench{.time = FromSeconds(frames_++ / 30.0),
                      .table = Table{kView.linear().col(2),
                                     0.018 - kView.linear().col(2).dot(kView.translation())}};
      for (const std::optional<Pose>& pose : poses) {
        const int part = static_cast<int>(bench.parts.size());
        bench.parts.push_back({.is_hidden = part == hidden});
        if (pose)
          bench.parts.back().camera_from_part =
              test::Disguised(knowledge_.parts[part].shape, kView * *pose, random_);
      }
      report = monitor_.Update(bench);
      for (const std::string& joint : report.connected) changes.push_back("+" + joint);
      for (const std::string& joint : report.disconnected) changes.push_back("-" + joint);
    }
    return changes;
  }

  const AssemblyProgress& progress() const { return report.products.front(); }

  inline static const Pose kView = LookAt({0.1, -0.6, 0.5}, {0, 0, 0}).inverse();
  AssemblyMonitor::Report report;

 private:
  Knowledge knowledge_;
  AssemblyMonitor monitor_;
  Random random_{1, "disguises"};
  int frames_ = 0;
};

TEST(Joint, ScoresFallAsPublished) {
  const Joint joint({.first_from_second = Cell(1, 0), .margin_m = Eigen::Vector3d::Constant(0.01)},
                    {}, {});
  const auto score = [&](const Eigen::Vector3d& error_m) {
    return joint.Score(Pose::Identity(), MakePose(error_m) * Cell(1, 0), 3);
  };
  EXPECT_NEAR(score({0.01, 0.01, 0.01}), 1, 1e-6);
  EXPECT_NEAR(score({0.02, 0, 0}), 0.5, 1e-6);
  EXPECT_NEAR(score({0.03, 0, 0}), 0.229416, 1e-6);
}

TEST(AssemblyMonitor, SeesThroughEverySymmetry) {
  for (const auto& [shape, link] :
       {std::pair(kCube, Cell(1, 0)), {kRod, kElbow}, {Shape::OfSphere(0.036), Cell(1, 0)}}) {
    Bench bench(Chain(shape, {link, link}));
    EXPECT_THAT(bench.Show({Pose::Identity(), link, link * link}, 1), ElementsAre("+a+b", "+b+c"));
    EXPECT_TRUE(bench.progress().IsFinished());
  }
}

TEST(AssemblyMonitor, HoldsRodsToTheMargins) {
  const auto connects = [](const Pose& b) {
    return !Bench(Chain(kRod, {kElbow})).Show({Pose::Identity(), b}).empty();
  };
  EXPECT_TRUE(connects(MakePose({0.0055, 0, -0.0055}) * kElbow));
  EXPECT_FALSE(connects(MakePose({0.0065, 0, 0}) * kElbow));
  EXPECT_FALSE(connects(MakePose({0, 0, -0.0065}) * kElbow));
  const auto tilted = [](double degrees) {
    return kElbow * test::Turned({0, 0, 0.075}, {0, degrees, 0}) * MakePose({0, 0, -0.075});
  };
  EXPECT_TRUE(connects(tilted(14)));
  EXPECT_FALSE(connects(tilted(16)));
}

TEST(AssemblyMonitor, NeedsTimeToConnectAndDistanceAndSightToDisconnect) {
  Bench bench(Chain(kCube, {Cell(1, 0)}));
  const auto at = [](double gap_m) { return Poses{Pose::Identity(), Cell(1 + gap_m / 0.036, 0)}; };
  EXPECT_THAT(bench.Show(at(0), 0.07), IsEmpty());
  EXPECT_THAT(bench.Show(at(0.008)), IsEmpty());
  EXPECT_THAT(bench.Show(at(0)), ElementsAre("+a+b"));
  EXPECT_THAT(bench.Show(at(0.011)), IsEmpty());
  EXPECT_THAT(bench.Show(at(0.1), 0.1), IsEmpty());
  EXPECT_THAT(bench.Show({Pose::Identity(), std::nullopt}), IsEmpty());
  EXPECT_THAT(bench.Show(at(0.1), 1, /*hidden=*/1), IsEmpty());
  EXPECT_TRUE(bench.progress().IsFinished());
  EXPECT_THAT(bench.Show(at(0.013)), ElementsAre("-a+b"));
  EXPECT_FALSE(bench.progress().steps[0].is_made);
}

TEST(AssemblyMonitor, JoinsAPartInViewToOneThatAHandCovers) {
  Bench bench(Chain(kCube, {Cell(1, 0), Cell(1, 0)}));
  bench.Show({Cell(0, 0), Cell(1, 0), Cell(5, 0)});
  EXPECT_THAT(bench.Show({Cell(0, 0), Cell(1, 0), Cell(2, 0)}, 0.5, /*hidden=*/1),
              ElementsAre("+b+c"));
}

TEST(AssemblyMonitor, TellsAUFromAZThoughEachCornerIsRight) {
  const Knowledge u = Chain(kCube, {Cell(1, 0), Cell(0, 1), Cell(0, 1), Cell(-1, 0)});
  Poses poses = {Cell(0, 0), Cell(1, 0), Cell(1, 1), Cell(1, 2), Cell(0, 2)};
  Bench right(u);
  right.Show(poses);
  EXPECT_TRUE(right.progress().IsFinished());

  Bench wrong(u);
  poses.back() = Cell(2, 2);
  EXPECT_EQ(wrong.Show(poses).size(), 4);
  EXPECT_THAT(wrong.progress().mistakes,
              ElementsAre(Mistake{Mistake::Kind::kWrongPlace, "d+e", "Wrong place: take e off d"}));
}

TEST(AssemblyMonitor, NamesAWrongPartAndAWrongOrderUntilTheyAreMended) {
  Knowledge row = Chain(kCube, {Cell(1, 0), Cell(1, 0)});
  row.assembly.connections[1].after = {"a+b"};
  Bench bench(row);
  EXPECT_THAT(bench.Show({Cell(0, 0), Cell(5, 0), Cell(1, 0)}), ElementsAre("+a+c"));
  EXPECT_THAT(bench.progress().mistakes,
              ElementsAre(Field(&Mistake::kind, Mistake::Kind::kWrongPart)));

  bench.Show({Cell(0, 0), Cell(5, 0), Cell(6, 0)}, 1);
  EXPECT_THAT(bench.progress().mistakes,
              ElementsAre(Mistake{Mistake::Kind::kWrongOrder, "b+c",
                                  "Wrong order, as a and b come first: take c off b"}));
  bench.Show({Cell(0, 0), Cell(1, 0), Cell(2, 0)});
  EXPECT_EQ(bench.progress().mistakes.size(), 1);

  bench.Show({Cell(0, 0), Cell(1, 0), Cell(4, 0)});
  bench.Show({Cell(0, 0), Cell(1, 0), Cell(2, 0)});
  EXPECT_TRUE(bench.progress().IsFinished());
}

TEST(AssemblyMonitor, CallsRodsThatRestAtTheWrongAngleMisplacedUnlessTheyLaySoAtTheStart) {
  const Poses askew = {Pose::Identity(), test::Turned({0.005, 0, 0.15}, {0, 40, 0})};
  Bench bench(Chain(kRod, {kElbow}));
  bench.Show(askew, 2);
  EXPECT_THAT(bench.progress().mistakes, IsEmpty());
  bench.Show({Pose::Identity(), MakePose({0.1, 0, 0})});
  EXPECT_THAT(bench.Show(askew, 1.2), IsEmpty());
  EXPECT_THAT(bench.progress().mistakes,
              ElementsAre(Field(&Mistake::kind, Mistake::Kind::kWrongPlace)));
  bench.Show({Pose::Identity(), kElbow});
  EXPECT_TRUE(bench.progress().IsFinished());
}

TEST(AssemblyMonitor, LetsPartsThatLookAlikeStandInForOneAnother) {
  Knowledge corner = Chain(kCube, {Cell(1, 0), Cell(1, 0), Cell(0, 1)});
  for (Part& part : corner.parts) part.colour = Rgb{0, 0, 200};
  Bench bench(corner);
  bench.Show({Cell(1, 0), Cell(9, 9), Cell(0, 0), Cell(0, 1)});
  EXPECT_EQ(bench.progress().CountMade(), 2);
  bench.Show({Cell(1, 0), Cell(0, 2), Cell(0, 0), Cell(0, 1)});
  EXPECT_TRUE(bench.progress().IsFinished());
}

TEST(AssemblyMonitor, InTheTablesFrameOnTopIsNotBeside) {
  Knowledge stack = Chain(kCube, {Cell(0, 0, 1)});
  stack.assembly.connections[0].axes = Connection::Axes::kTable;
  Bench bench(stack);
  EXPECT_THAT(bench.Show({Cell(0, 0), Cell(1, 0)}), IsEmpty());
  EXPECT_LT((bench.progress().goal->camera_from_part.translation() -
             Bench::kView * Cell(0, 0, 1).translation())
                .norm(),
            1e-6);
  bench.Show({Cell(0, 0, 1), Cell(0, 0)});
  EXPECT_THAT(bench.progress().mistakes,
              ElementsAre(Field(&Mistake::kind, Mistake::Kind::kWrongPlace)));
  Bench right(stack);
  right.Show({Cell(0, 0), Cell(0, 0, 1)});
  EXPECT_TRUE(right.progress().IsFinished());
}

TEST(AssemblyMonitor, PutsTheGoalWhereWhatIsBuiltRequiresIt) {
  Bench bench(Chain(kCube, {Cell(1, 0), Cell(1, 0)}));
  bench.Show({Cell(0, 0), Cell(0, 1), Cell(4, 1)});
  const AssemblyProgress::Goal goal = bench.progress().goal.value();
  EXPECT_EQ(goal.part, "c");
  EXPECT_LT((goal.camera_from_part.translation() - Bench::kView * Cell(0, 2).translation()).norm(),
            1e-6);
}

TEST(AssemblyMonitor, SeatsAPlugInAFixtureButNotOnItsRim) {
  Knowledge knowledge{.parts = {{.name = "plug", .shape = Shape::OfCylinder(0.05, 0.08)}}};
  knowledge.assembly = {
      .fixtures = {{.name = "socket",
                    .shape = Shape::OfBox({0.1, 0.08, 0.02}),
                    .symmetry = Symmetry::Kind::kNone,
                    .camera_from_fixture = Bench::kView}},
      .connections = {{.parts = {"socket", "plug"}, .first_from_second = MakePose({0, 0, -0.01})}}};
  Bench bench(knowledge);
  EXPECT_THAT(bench.Show({MakePose({0, 0, 0.01})}), IsEmpty());
  EXPECT_EQ(bench.progress().goal->part, "plug");
  EXPECT_THAT(bench.Show({MakePose({0.002, 0, -0.009})}), ElementsAre("+plug+socket"));
  EXPECT_THAT(bench.Show({MakePose({0, 0, 0.01})}), ElementsAre("-plug+socket"));
}

}  // namespace
}  // namespace skopos::algorithms
