#include <utility>

#include "localisation/multi_hypothesis.hpp"

namespace skopos::algorithms {
namespace {

class LandmarkEkf final : public LandmarkLocaliser {
 public:
  LandmarkEkf(const LandmarkOptions& options, std::vector<Landmark> landmarks,
              const RobotPrior& prior)
      : options_(options), landmarks_(std::move(landmarks)), wheel_sigmas_(prior.wheel_sigmas) {
    if (prior.start) {
      filter_.emplace(options, *prior.start, wheel_sigmas_);
    } else {
      StartSearch();
    }
  }

  void Move(const Motion& motion) override {
    if (search_) search_->Move(motion);
    displacement_.Add(motion);
    if (displacement_.IsLong()) CatchUp();
  }

  std::optional<Innovation> See(const Sighting& sighting) override {
    CatchUp();
    const std::optional<Innovation> innovation = filter_ ? Track(sighting) : std::nullopt;
    if (!search_) {
      if (doubt_.IsLost()) StartSearch();
    } else if (filter_ && doubt_.IsSettled()) {  // The sightings were at fault.
      search_.reset();
    } else {
      search_->See(sighting);
      if (search_->Estimate()) EndSearch();
    }
    return innovation;
  }

  std::optional<UncertainPose> Estimate() const override {
    return search_ ? std::nullopt : std::optional(filter_->After(displacement_));
  }

  std::vector<Hypothesis> Hypotheses() const override {
    if (search_) return search_->Hypotheses();
    return {{filter_->After(displacement_)}};
  }

 private:
  void CatchUp() {
    if (filter_) filter_->Move(displacement_);
    displacement_ = {};
  }

  std::optional<Innovation> Track(const Sighting& sighting) {
    const std::span<const Landmark> candidates = Candidates(sighting, landmarks_);
    if (candidates.empty()) return std::nullopt;
    const Landmark* match = nullptr;
    for (const Landmark& landmark : candidates) {
      if (!filter_->Compare(sighting, landmark.position_m)) continue;
      if (match != nullptr) {
        doubt_.Add(1);  // If this goes on, only a search can tell them apart.
        return std::nullopt;
      }
      match = &landmark;
    }
    doubt_.Add(match != nullptr ? 0 : 1);
    return match != nullptr ? filter_->Update(sighting, match->position_m) : std::nullopt;
  }

  void StartSearch() {
    search_.emplace(options_, landmarks_, RobotPrior{.wheel_sigmas = wheel_sigmas_});
  }

  void EndSearch() {
    filter_ = search_->likeliest();
    search_.reset();
    doubt_ = {};
  }

  LandmarkOptions options_;
  std::vector<Landmark> landmarks_;
  Eigen::Vector3d wheel_sigmas_;
  std::optional<LandmarkFilter> filter_;  // There is a filter, a search, or both.
  std::optional<MultiHypothesis> search_;
  Displacement displacement_;
  Doubt doubt_;
};

}  // namespace

std::unique_ptr<LandmarkLocaliser> MakeLandmarkEkf(const LandmarkOptions& options,
                                                   std::vector<Landmark> landmarks,
                                                   const RobotPrior& prior) {
  return std::make_unique<LandmarkEkf>(options, std::move(landmarks), prior);
}

}  // namespace skopos::algorithms
