#include "algorithms/assembly/products.hpp"
#include "skopos/algorithms/assembly/sequence.hpp"
#include "skopos/algorithms/stages.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/screen.hpp"
#include "support/fake_context.hpp"

namespace skopos::algorithms {
namespace {

using test::Cell;
using test::Chain;
using test::kCube;
using testing::ElementsAre;
using testing::IsEmpty;

Structure Row(int links) {
  return Chain(kCube, std::vector<Pose>(links, Cell(1, 0))).Products().front();
}

TEST(SequenceGraph, OfAChainHasEverySubsetOfItsLinksAndEveryOrder) {
  const SequenceGraph graph = MakeSequenceGraph(Row(4));
  EXPECT_EQ(graph.nodes.size(), 16);
  EXPECT_EQ(graph.arcs.size(), 32);
  EXPECT_EQ(graph.CountSequences(), 24);
  EXPECT_FALSE(MakeSequenceGraph(Row(10), 100).is_whole);
}

TEST(SequenceGraph, OfATriangleHasTheFivePartitionsOfThreeThings) {
  Structure triangle = Row(2);
  triangle.connections.push_back({.parts = {"a", "c"}});
  EXPECT_EQ(MakeSequenceGraph(triangle).nodes.size(), 5);
  EXPECT_EQ(MakeSequenceGraph(triangle).CountSequences(), 3);
}

TEST(SequenceGraph, HeedsTheOrderThatIsRequired) {
  Structure row = Row(3);
  std::swap(row.connections[1], row.connections[2]);
  row.connections[2].after = {"a+b", "c+d"};
  EXPECT_THAT(PossibleSteps(row, {true, false, false}), ElementsAre(1));
  EXPECT_EQ(MakeSequenceGraph(row).CountSequences(), 2);
  EXPECT_EQ(SequenceTree(row), "((a b) (c d))");
}

// The connection stage and one application, fed with anyone's poses.
class Application {
 public:
  Application(const std::string& stage, Knowledge knowledge)
      : setup_{.knowledge = std::move(knowledge)} {
    RegisterStages(registry_);
    for (const std::string& name : {std::string("connections"), stage}) {
      recipes_.push_back(registry_.Find(name)->prepare());
      stages_.push_back(recipes_.back().make(setup_));
    }
  }

  // What it says while the parts lie so for a second.
  std::vector<std::string> Show(const std::vector<Pose>& poses) {
    std::vector<std::string> said;
    for (int frame = 0; frame < 10; ++frame) {
      context_.BeginStep(FromSeconds(0.1 * frames_++));
      for (std::size_t i = 0; i < poses.size(); ++i)
        context_.Publish(PartPose{poses[i]}, setup_.knowledge.parts[i].name);
      for (const auto& stage : stages_) stage->Step(context_);
      for (const auto& event : context_.Fresh<Event>()) {
        if (!event->message.empty()) said.push_back(event->message);
      }
    }
    return said;
  }

  const Screen& screen() const { return context_.Get<Screen>(); }

 private:
  Setup setup_;
  Registry registry_;
  std::vector<StageRecipe> recipes_;
  std::vector<std::unique_ptr<Stage>> stages_;
  test::FakeContext context_;
  int frames_ = 0;
};

TEST(Guidance, AsksConfirmsAndGoesBackWhenAStepIsUndone) {
  Knowledge row = Chain(kCube, {Cell(1, 0), Cell(1, 0)});
  row.assembly.connections[1].instruction = "Finish the row";
  Application guidance("guidance", row);
  EXPECT_THAT(guidance.Show({Cell(0, 0), Cell(4, 0), Cell(8, 0)}),
              ElementsAre("Step 1 of 2: Join b to a"));
  EXPECT_THAT(guidance.Show({Cell(0, 0), Cell(1, 0), Cell(8, 0)}),
              ElementsAre("Step 1 done", "Step 2 of 2: Finish the row"));
  EXPECT_THAT(guidance.Show({Cell(0, 0), Cell(1, 0), Cell(1, 1)}),
              ElementsAre("Wrong place: take c off b"));
  EXPECT_EQ(guidance.screen().mood, Screen::Mood::kBad);
  EXPECT_THAT(guidance.Show({Cell(0, 0), Cell(1, 0), Cell(8, 0)}), ElementsAre("That is mended"));
  EXPECT_THAT(guidance.Show({Cell(0, 0), Cell(1, 0), Cell(2, 0)}),
              ElementsAre("Step 2 done", "Finished"));
  EXPECT_THAT(guidance.Show({Cell(-4, 0), Cell(1, 0), Cell(2, 0)}),
              ElementsAre("Step 1 is undone", "Step 1 of 2: Join b to a"));
}

TEST(Guess, WaitsForTheJointThatTellsTheStructuresApart) {
  Knowledge knowledge = Chain(kCube, {Cell(1, 0), Cell(1, 0)});
  knowledge.assembly = {
      .structures = {{"row", knowledge.assembly.connections},
                     {"corner", Chain(kCube, {Cell(1, 0), Cell(0, 1)}).assembly.connections}}};
  Application guess("guess", knowledge);
  EXPECT_THAT(guess.Show({Cell(0, 0), Cell(4, 0), Cell(8, 0)}), ElementsAre("I cannot tell yet"));
  EXPECT_THAT(guess.Show({Cell(0, 0), Cell(1, 0), Cell(8, 0)}), IsEmpty());
  EXPECT_THAT(guess.Show({Cell(0, 0), Cell(1, 0), Cell(1, -1)}),
              ElementsAre("You are building the corner", "You have built the corner"));
  EXPECT_THAT(guess.Show({Cell(0, 0), Cell(1, 0), Cell(8, 0)}), ElementsAre("I cannot tell yet"));
}

TEST(Learning, WantsTheRightWordsTheRightWayRoundAndTakesEitherOfTwoEqualWords) {
  Knowledge knowledge = Chain(kCube, std::vector<Pose>(3, Cell(1, 0)));
  knowledge.assembly = {.lesson = Lesson{.prompt = "σιγά σιγά",
                                         .answer = {"poco", "a", "poco"},
                                         .words = {"poco", "pan", "poco", "a"}}};
  Application either("learning", knowledge);
  EXPECT_THAT(either.Show({Cell(0, 0), Cell(9, 9), Cell(2, 0), Cell(1, 0)}),
              testing::Contains("Right: poco a poco"));

  knowledge.assembly.lesson->answer = {"a", "pan"};
  Application lesson("learning", knowledge);
  EXPECT_THAT(lesson.Show({Cell(1, 0), Cell(9, 9), Cell(5, 5), Cell(0, 0)}),
              ElementsAre("Translate: σιγά σιγά", "Wrong part: take d off a"));
  EXPECT_THAT(lesson.Show({Cell(9, 9), Cell(1, 0), Cell(5, 5), Cell(0, 0)}),
              testing::Contains("The words must read from your left to your right"));
  lesson.Show({Cell(9, 9), Cell(-3, 0), Cell(5, 5), Cell(0, 0)});
  EXPECT_THAT(lesson.Show({Cell(9, 9), Cell(-1, 0), Cell(5, 5), Cell(0, 0)}),
              ElementsAre("Right: a pan"));
}

}  // namespace
}  // namespace skopos::algorithms
