#include "parts/stages.hpp"

#include <fmt/format.h>

#include "skopos/algorithms/parts/part_tracker.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::algorithms {
namespace {

bool LookAlike(const Part& a, const Part& b) {
  if (!a.hsv || !b.hsv) return !a.hsv && !b.hsv && a.colour == b.colour;
  return a.hsv->hue_deg == b.hsv->hue_deg && a.hsv->saturation == b.hsv->saturation &&
         a.hsv->value == b.hsv->value;
}

[[noreturn]] void RefuseStart(const Part& part, std::string_view reason) {
  throw InputError(
      fmt::format("part-tracker cannot find '{0}', because {1}; give "
                  "parts.{0}.initial_pose, a rough camera_from_part",
                  part.name, reason));
}

const Knowledge& Checked(const Knowledge& knowledge) {
  if (knowledge.parts.empty()) throw InputError("part-tracker has nothing to track; add `parts`");
  for (const Part& part : knowledge.parts) {
    if (part.initial_pose) continue;
    if (!part.colour && !part.hsv) RefuseStart(part, "it has no colour");
    for (const Part& other : knowledge.parts) {
      if (&other == &part || !LookAlike(part, other)) continue;
      RefuseStart(part, fmt::format("'{}' has the same colour", other.name));
    }
  }
  return knowledge;
}

class PartTrackerStage : public Stage {
 public:
  using Options = PartTrackerOptions;

  PartTrackerStage(const Options& options, const Setup& setup)
      : options_(options),
        random_(setup.random),
        knowledge_(Checked(setup.knowledge)),
        tracker_(options, knowledge_, random_),
        sightings_(knowledge_.parts.size(), Sighting::kNever) {}

  void Step(Context& context) override {
    for (const auto& frame : context.Fresh<Frame>()) {
      if (!frame->depth || !frame->intrinsics) continue;
      if (camera_.value_or(frame->camera) != frame->camera) continue;
      camera_ = frame->camera;
      const PartCues cues = CuesIn(context);
      CheckStartsArePossible(context, *frame);
      poses_ = tracker_.Track(*frame, cues);
      Publish(poses_, context);
    }
  }

  // A new filter takes over from where the parts are now.
  bool Retune() override {
    Knowledge present = knowledge_;
    for (std::size_t i = 0; i < poses_.size(); ++i) {
      if (poses_[i]) present.parts[i].initial_pose = poses_[i];
    }
    tracker_ = PartTracker(options_, present, random_);
    return true;
  }

 private:
  enum class Sighting { kNever, kTracked, kLost };

  PartCues CuesIn(const Context& context) const {
    PartCues cues;
    if (const auto table = context.Latest<Table>()) cues.table = **table;
    cues.blobs.resize(knowledge_.parts.size());
    for (const auto& blob : context.Fresh<Blob>()) {
      if (const int part = knowledge_.FindPart(blob.subject()); part >= 0) cues.blobs[part] = *blob;
    }
    for (const Value& joint : context.LatestValues(JointState::kTypeName))
      cues.joints.push_back(*joint.As<JointState>());
    return cues;
  }

  // Colour may start a little after depth, so this waits a while for the first blob.
  void CheckStartsArePossible(const Context& context, const Frame& frame) {
    constexpr int kFramesToWait = 60;
    if (++frames_ != kFramesToWait) return;
    for (const Part& part : knowledge_.parts) {
      if (part.initial_pose || context.Latest<Blob>(part.name)) continue;
      RefuseStart(part, frame.colour
                            ? "no stage before it looks for its colour, as colour-blobs does"
                            : "the camera gives no colour");
    }
  }

  void Publish(const std::vector<std::optional<Pose>>& poses, Context& context) {
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const std::string& name = knowledge_.parts[i].name;
      if (poses[i]) {
        context.Publish(PartPose{*poses[i]}, name);
        if (sightings_[i] == Sighting::kLost) context.Publish(Event{"found"}, name);
        sightings_[i] = Sighting::kTracked;
      } else if (sightings_[i] == Sighting::kTracked) {
        context.Publish(Event{"lost"}, name);
        sightings_[i] = Sighting::kLost;
      }
    }
  }

  const Options& options_;
  Random random_;
  const Knowledge& knowledge_;
  PartTracker tracker_;
  std::vector<std::optional<Pose>> poses_;
  std::vector<Sighting> sightings_;
  std::optional<std::string> camera_;  // The first that gives depth.
  int frames_ = 0;
};

}  // namespace

void RegisterPartStages(Registry& registry) {
  registry
      .Add<PartTrackerStage>("part-tracker",
                             "Follows the parts in six degrees of freedom with a particle filter")
      .NeedsDepth()
      .Accepts<Table>()
      .Accepts<Blob>()
      .Recalls<JointState>()
      .Provides<PartPose>();
}

}  // namespace skopos::algorithms
