#include "assembly/stages.hpp"

#include <algorithm>
#include <array>

#include "assembly/assistants.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/part_status.hpp"

namespace skopos::algorithms {
namespace {

using Mistake = AssemblyProgress::Mistake;

constexpr Rgb kFixtureColour = {200, 200, 210};
constexpr Rgb kGoalColour = {255, 240, 120};
constexpr Rgb kWordColour = {255, 255, 255};

void Give(const Advice& advice, Context& context) {
  for (const Remark& remark : advice.remarks)
    context.Publish(Event{remark.kind, remark.words}, remark.subject);
  context.Publish(advice.screen);
}

class ConnectionStage : public Stage {
 public:
  using Options = MonitorOptions;

  ConnectionStage(const Options& options, const Setup& setup)
      : knowledge_(setup.knowledge), monitor_(options, knowledge_) {
    for (const Structure& product : knowledge_.Products()) {
      waits_for_table_ |=
          std::ranges::count(product.connections, Connection::Axes::kTable, &Connection::axes) > 0;
    }
    if (knowledge_.Products().empty())
      throw InputError("there is nothing to watch; add `assembly.connections`");
  }

  void Step(Context& context) override {
    if (context.Fresh<PartPose>().empty()) return;
    if (!std::exchange(has_begun_, true)) DrawFixtures(context);
    const AssemblyMonitor::Report report = monitor_.Update(BenchIn(context));
    for (const std::string& joint : report.disconnected)
      context.Publish(Event{"disconnected"}, joint);
    for (const std::string& joint : report.connected) context.Publish(Event{"connected"}, joint);
    for (const JointState& joint : report.joints)
      context.Publish(joint, JointName(joint.parts[0], joint.parts[1]));
    for (const AssemblyProgress& product : report.products) context.Publish(product, product.name);
    Announce(std::ranges::max_element(report.products, {}, &AssemblyProgress::CountMade)->mistakes,
             context);
  }

  void Finish(Context& context) override {
    context.Publish(Number{static_cast<double>(mistakes_.size())}, "mistakes_left");
    if (waits_for_table_)
      Warn("no table was found, so no connection with `frame: table` could be judged");
  }

 private:
  Workbench BenchIn(const Context& context) {
    Workbench bench{.time = context.now(),
                    .parts = std::vector<Workbench::View>(knowledge_.parts.size())};
    for (const auto& pose : context.Fresh<PartPose>()) {
      const bool is_implied = pose.subject().empty() && knowledge_.parts.size() == 1;
      const int part = is_implied ? 0 : knowledge_.FindPart(pose.subject());
      if (part < 0) continue;
      const auto status = context.Latest<PartStatus>(pose.subject());
      bench.parts[part] = {pose->camera_from_part,
                           status && (*status)->state == PartStatus::State::kHidden};
    }
    if (const auto table = context.Latest<Table>()) {
      bench.table = **table;
      waits_for_table_ = false;
    }
    return bench;
  }

  void DrawFixtures(Context& context) const {
    for (const Fixture& fixture : knowledge_.assembly.fixtures) {
      context.Publish(
          Drawing{.bodies = {{fixture.shape.mesh, fixture.camera_from_fixture, kFixtureColour}}},
          fixture.name);
    }
  }

  void Announce(const std::vector<Mistake>& mistakes, Context& context) {
    constexpr std::array kKinds = {"wrong-part", "wrong-place", "wrong-order"};
    const auto lacks = [](const std::vector<Mistake>& list, const Mistake& mistake) {
      return std::ranges::count(list, mistake.joint, &Mistake::joint) == 0;
    };
    for (const Mistake& old : mistakes_) {
      if (lacks(mistakes, old)) context.Publish(Event{"mended", "That is mended"}, old.joint);
    }
    for (const Mistake& mistake : mistakes) {
      if (!lacks(mistakes_, mistake)) continue;
      context.Publish(Event{kKinds.at(static_cast<int>(mistake.kind)), mistake.advice},
                      mistake.joint);
    }
    mistakes_ = mistakes;
  }

  const Knowledge& knowledge_;
  AssemblyMonitor monitor_;
  std::vector<Mistake> mistakes_;
  bool waits_for_table_ = false;
  bool has_begun_ = false;
};

class GuidanceStage : public Stage {
 public:
  explicit GuidanceStage(const Setup& setup)
      : knowledge_(setup.knowledge), guidance_(OneProduct(knowledge_)) {}

  void Step(Context& context) override {
    const auto& progress = context.Get<AssemblyProgress>();
    steps_done_ = progress.CountMade();
    Give(guidance_.Update(progress), context);
    Drawing ghost;
    if (const auto& goal = progress.goal; goal && progress.mistakes.empty()) {
      const Shape& shape = knowledge_.parts[knowledge_.FindPart(goal->part)].shape;
      ghost.bodies = {{shape.mesh, goal->camera_from_part, kGoalColour}};
      ghost.texts = {{goal->part + " goes here",
                      goal->camera_from_part * shape.mesh->Bounds().center(), kGoalColour}};
    }
    context.Publish(std::move(ghost), "next step");
  }

  void Finish(Context& context) override {
    context.Publish(Number{static_cast<double>(steps_done_)}, "steps_done");
  }

 private:
  static Structure OneProduct(const Knowledge& knowledge) {
    std::vector<Structure> products = knowledge.Products();
    if (products.size() != 1)
      throw InputError("it leads through one product; give that as `assembly.connections`");
    return std::move(products.front());
  }

  const Knowledge& knowledge_;
  Guidance guidance_;
  int steps_done_ = 0;
};

class GuessStage : public Stage {
 public:
  explicit GuessStage(const Setup& setup) {
    if (setup.knowledge.assembly.structures.empty())
      throw InputError("there is nothing to choose from; add `assembly.structures`");
  }

  void Step(Context& context) override {
    std::vector<AssemblyProgress> structures;
    for (const auto& structure : context.Fresh<AssemblyProgress>())
      structures.push_back(*structure);
    Give(guesser_.Update(structures), context);
  }

 private:
  Guesser guesser_;
};

class LearningStage : public Stage {
 public:
  struct Options {
    bool faces_camera = true;

    void Declare(OptionSet& options) {
      options.Add("faces_camera", faces_camera,
                  "Whether the pupil sits across from the camera, or else behind it");
    }
  };

  LearningStage(const Options& options, const Setup& setup)
      : options_(options), knowledge_(setup.knowledge), tutor_(LessonOf(knowledge_)) {}

  void Step(Context& context) override {
    if (context.Fresh<AssemblyProgress>().empty()) return;
    const auto& progress = context.Get<AssemblyProgress>();
    std::vector<bool> reversed(progress.steps.size());
    std::transform(progress.steps.begin(), progress.steps.end(), reversed.begin(),
                   [&](const AssemblyProgress::Step& step) { return IsReversed(step, context); });
    Give(tutor_.Update(progress, reversed), context);
    Drawing words;
    for (const auto& pose : context.Fresh<PartPose>()) {
      const int part = knowledge_.FindPart(pose.subject());
      if (part < 0) continue;
      words.texts.push_back({knowledge_.assembly.lesson->words[part],
                             pose->camera_from_part.translation(), kWordColour});
    }
    context.Publish(std::move(words), "words");
  }

  bool Retune() override { return true; }

  void Finish(Context& context) override {
    context.Publish(Number{tutor_.is_right() ? 1.0 : 0.0}, "right");
  }

 private:
  static const Lesson& LessonOf(const Knowledge& knowledge) {
    if (!knowledge.assembly.lesson) throw InputError("there is no sentence; add `assembly.lesson`");
    return *knowledge.assembly.lesson;
  }

  // A row that points at the pupil has no left and right, and passes.
  bool IsReversed(const AssemblyProgress::Step& step, const Context& context) const {
    const auto first = context.Latest<PartPose>(step.parts[0]);
    const auto second = context.Latest<PartPose>(step.parts[1]);
    if (!step.is_made || !first || !second) return false;
    const Eigen::Vector3d along =
        (*second)->camera_from_part.translation() - (*first)->camera_from_part.translation();
    return (options_.faces_camera ? along.x() : -along.x()) > 0.5 * along.norm();
  }

  const Options& options_;
  const Knowledge& knowledge_;
  Tutor tutor_;
};

}  // namespace

void RegisterAssemblyStages(Registry& registry) {
  registry
      .Add<ConnectionStage>("connections", "Reports what is joined, taken apart and built wrongly")
      .Needs<PartPose>()
      .Accepts<PartStatus>()
      .Accepts<Table>()
      .Provides<JointState>()
      .Provides<AssemblyProgress>();
  registry.Add<GuidanceStage>("guidance", "Shows the next step in its place, and confirms it")
      .Needs<AssemblyProgress>()
      .Provides<Screen>();
  registry.Add<GuessStage>("guess", "Names the structure that is being built")
      .Needs<AssemblyProgress>()
      .Provides<Screen>();
  registry.Add<LearningStage>("learning", "Shows a sentence, and checks the row that translates it")
      .Needs<AssemblyProgress>()
      .Needs<PartPose>()
      .Provides<Screen>();
}

}  // namespace skopos::algorithms
