#include "skopos/algorithms/parts/part_tracker.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "parts/hybrid/hybrid_tracker.hpp"
#include "parts/published/published_tracker.hpp"
#include "parts/rectifier.hpp"

namespace skopos::algorithms {

class PartTracker::State {
 public:
  State(const PartTrackerOptions& options, Knowledge knowledge, Random random)
      : options_(options),
        knowledge_(std::move(knowledge)),
        random_(random),
        hybrid_(IsPublished() ? PartTrackerOptions() : options_, knowledge_) {
    if (IsPublished()) published_.emplace(options_, knowledge_);
  }

  std::vector<PartEstimate> Track(const Frame& frame, const PartCues& cues) {
    const Random random = random_.At(frames_++);
    const Frame pinhole = rectifier_.Apply(frame);
    if (!published_) return hybrid_.Track(frame, pinhole, cues, random);

    // The published filter had its parts placed by hand. Here our search stands in for that.
    published_->Track(frame, pinhole, cues, random);
    const auto is_placed = [](const PartEstimate& part) { return part.pose.has_value(); };
    if (!std::ranges::all_of(published_->Estimates(), is_placed)) {
      const std::vector<PartEstimate> found = hybrid_.Track(frame, pinhole, cues, random);
      for (int part = 0; part < std::ssize(found); ++part) {
        if (published_->Has(part) || !is_placed(found[part])) continue;
        published_->Start(part, found[part].pose->camera_from_part);
      }
    }
    return published_->Estimates();
  }

 private:
  bool IsPublished() const { return options_.preset == PartTrackerOptions::Preset::kPublished; }

  PartTrackerOptions options_;
  Knowledge knowledge_;
  Random random_;
  Rectifier rectifier_;
  HybridTracker hybrid_;
  std::optional<PublishedTracker> published_;
  int frames_ = 0;
};

PartTracker::PartTracker(const PartTrackerOptions& options, const Knowledge& knowledge,
                         Random random)
    : state_(std::make_unique<State>(options, knowledge, random)) {}
PartTracker::PartTracker(PartTracker&&) noexcept = default;
PartTracker& PartTracker::operator=(PartTracker&&) noexcept = default;
PartTracker::~PartTracker() = default;

std::vector<PartEstimate> PartTracker::Track(const Frame& frame, const PartCues& cues) {
  if (!frame.depth || !frame.intrinsics || frame.depth->width() != frame.intrinsics->width ||
      frame.depth->height() != frame.intrinsics->height) {
    throw std::invalid_argument("the part tracker needs depth, and intrinsics of the same size");
  }
  return state_->Track(frame, cues);
}

}  // namespace skopos::algorithms
