#include "parts/stages.hpp"

#include <fmt/format.h>

#include "skopos/algorithms/parts/part_tracker.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

const char* EventKind(PartStatus::State state) {
  if (state == PartStatus::State::kTracked) return "found";
  return state == PartStatus::State::kHidden ? "hidden" : "lost";
}

class PartTrackerStage : public Stage {
 public:
  using Options = PartTrackerOptions;

  PartTrackerStage(const Options& options, const Setup& setup)
      : options_(options),
        random_(setup.random),
        knowledge_(setup.knowledge),
        tracker_(options, knowledge_, random_),
        reported_(knowledge_.parts.size()) {
    if (knowledge_.parts.empty())
      throw InputError("part-tracker has nothing to track; add `parts`");
  }

  void Step(Context& context) override {
    for (const auto& frame : context.Fresh<Frame>()) {
      if (!frame->depth || !frame->intrinsics) continue;
      if (camera_.value_or(frame->camera) != frame->camera) continue;
      camera_ = frame->camera;
      estimates_ = tracker_.Track(*frame, CuesIn(context));
      for (std::size_t part = 0; part < estimates_.size(); ++part) Publish(part, context);
    }
  }

  // A new tracker takes over from where the parts are now.
  bool Retune() override {
    Knowledge present = knowledge_;
    for (std::size_t i = 0; i < estimates_.size(); ++i) {
      if (estimates_[i].pose) present.parts[i].initial_pose = estimates_[i].pose->camera_from_part;
    }
    tracker_ = PartTracker(options_, present, random_);
    return true;
  }

  void Finish(Context& /*context*/) override {
    for (std::size_t i = 0; i < estimates_.size(); ++i) {
      if (reported_[i]) continue;
      Warn(
          fmt::format("part-tracker never found '{}'; check its shape, units and colour, or give "
                      "it an initial_pose",
                      knowledge_.parts[i].name));
    }
  }

 private:
  PartCues CuesIn(const Context& context) const {
    PartCues cues;
    if (const auto table = context.Latest<Table>()) cues.table = **table;
    cues.blobs.resize(knowledge_.parts.size());
    for (const auto& blob : context.Fresh<Blob>()) {
      if (const int part = knowledge_.FindPart(blob.subject()); part >= 0) cues.blobs[part] = *blob;
    }
    for (const Value& joint : context.LatestValues(JointState::kTypeName)) {
      cues.joints.push_back(*joint.As<JointState>());
    }
    return cues;
  }

  void Publish(std::size_t part, Context& context) {
    const std::string& name = knowledge_.parts[part].name;
    const auto& [pose, status] = estimates_[part];
    if (pose) context.Publish(*pose, name);
    context.Publish(status, name);
    std::optional<PartStatus::State>& reported = reported_[part];
    if (reported && reported != status.state) context.Publish(Event{EventKind(status.state)}, name);
    if (reported || status.state == PartStatus::State::kTracked) reported = status.state;
  }

  const Options& options_;
  Random random_;
  const Knowledge& knowledge_;
  PartTracker tracker_;
  std::vector<PartEstimate> estimates_;
  std::vector<std::optional<PartStatus::State>> reported_;  // Absent until a part is first seen.
  std::optional<std::string> camera_;                       // The first that gives depth.
};

}  // namespace

void RegisterPartStages(Registry& registry) {
  registry
      .Add<PartTrackerStage>("part-tracker",
                             "Finds the parts and follows them in six degrees of freedom")
      .NeedsDepth()
      .Accepts<Table>()
      .Accepts<Blob>()
      .Recalls<JointState>()
      .Provides<PartPose>()
      .Provides<PartStatus>();
}

}  // namespace skopos::algorithms
