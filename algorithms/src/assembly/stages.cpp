#include "assembly/stages.hpp"

#include <fmt/format.h>

#include "skopos/algorithms/assembly/connections.hpp"
#include "skopos/algorithms/assembly/guidance.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::algorithms {
namespace {

std::vector<std::string> JointNames(const Assembly& assembly, std::string_view stage) {
  if (assembly.connections.empty()) {
    throw InputError(fmt::format("{} has nothing to watch; add `assembly.connections`", stage));
  }
  std::vector<std::string> names;
  names.reserve(assembly.connections.size());
  for (const Connection& connection : assembly.connections) {
    names.push_back(JointName(connection.parts[0], connection.parts[1]));
  }
  return names;
}

class ConnectionStage : public Stage {
 public:
  using Options = ConnectionOptions;

  ConnectionStage(const Options& options, const Setup& setup)
      : knowledge_(setup.knowledge),
        names_(JointNames(knowledge_.assembly, "connections")),
        monitor_(options, knowledge_) {}

  void Step(Context& context) override {
    std::vector<std::optional<Pose>> poses(knowledge_.parts.size());
    for (const auto& pose : context.Fresh<PartPose>()) {
      const int part = knowledge_.FindPart(pose.subject());
      if (part >= 0) poses[part] = pose->camera_from_part;
    }
    for (const int joint : monitor_.Update(poses))
      context.Publish(Event{"connected"}, names_[joint]);
    for (std::size_t i = 0; i < names_.size(); ++i)
      context.Publish(monitor_.states()[i], names_[i]);
  }

 private:
  const Knowledge& knowledge_;
  std::vector<std::string> names_;
  ConnectionMonitor monitor_;
};

class GuidanceStage : public Stage {
 public:
  explicit GuidanceStage(const Setup& setup)
      : names_(JointNames(setup.knowledge.assembly, "guidance")),
        guidance_(setup.knowledge.assembly) {}

  void Step(Context& context) override {
    std::vector<JointState> joints;
    for (const std::string& name : names_) {
      const auto joint = context.Latest<JointState>(name);
      joints.push_back(joint ? **joint : JointState());
    }
    for (const Guidance::Prompt& prompt : guidance_.Update(joints)) {
      context.Publish(Event{EventKind(prompt.kind), prompt.words}, names_[prompt.connection]);
    }
  }

  void Finish(Context& context) override {
    context.Publish(Number{static_cast<double>(guidance_.steps_done())}, "steps_done");
  }

 private:
  static std::string EventKind(Guidance::Prompt::Kind kind) {
    if (kind == Guidance::Prompt::Kind::kStep) return "step";
    return kind == Guidance::Prompt::Kind::kStepDone ? "step-done" : "finished";
  }

  std::vector<std::string> names_;
  Guidance guidance_;
};

}  // namespace

void RegisterAssemblyStages(Registry& registry) {
  registry.Add<ConnectionStage>("connections", "Reports each connection that the parts' poses show")
      .Needs<PartPose>()
      .Provides<JointState>();
  registry.Add<GuidanceStage>("guidance", "Calls out the assembly's steps and confirms each")
      .Needs<JointState>();
}

}  // namespace skopos::algorithms
