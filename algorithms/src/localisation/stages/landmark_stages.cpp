#include <utility>

#include "localisation/stages.hpp"
#include "localisation/stages/localiser_stage.hpp"
#include "localisation/stages/nis_log.hpp"
#include "skopos/algorithms/localisation/landmarks.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

constexpr Rgb kHypothesisColour = {204, 121, 167};

Drawing Draw(const std::vector<LandmarkLocaliser::Hypothesis>& hypotheses) {
  Drawing drawing{.space = Drawing::Space::kWorld};
  if (!hypotheses.empty()) drawing.points.push_back({.colour = kHypothesisColour});
  for (const auto& [pose, weight] : hypotheses) {
    drawing.points.front().points.emplace_back(pose.mean.x(), pose.mean.y(), 0);
  }
  return drawing;
}

template <auto MakeFilter>
class LandmarkStage final : public LocaliserStage {
 public:
  using Options = LocaliserOptions<LandmarkOptions>;

  LandmarkStage(const Options& options, const Setup& setup)
      : LocaliserStage(setup, options.robot, options.wheels),
        options_(options.filter),
        landmarks_(setup.knowledge.map.landmarks) {
    if (landmarks_.empty()) {
      throw InputError("the map has no landmarks; give them under map.landmarks");
    }
  }

 private:
  void Begin() override { filter_ = MakeFilter(options_, landmarks_, base().prior()); }
  void Move(Time /*time*/, const Motion& motion) override { filter_->Move(motion); }
  std::optional<UncertainPose> Estimate() const override { return filter_->Estimate(); }

  void Sense(Context& context) override {
    for (const Stamped<Sightings>& look : base().template Fresh<Sightings>(context)) {
      for (const Sighting& sighting : base().BringUpToDate(look)) {
        if (Candidates(sighting, landmarks_).empty()) {
          ++ignored_;
        } else {
          log_.Add(filter_->See(sighting), context);
        }
      }
      // They are drawn while there are several, and once more to clear them away.
      std::vector<LandmarkLocaliser::Hypothesis> hypotheses = filter_->Hypotheses();
      if (hypotheses.size() < 2 || filter_->Estimate()) hypotheses.clear();
      if (std::exchange(is_drawn_, !hypotheses.empty()) || is_drawn_) {
        context.Publish(Draw(hypotheses), "hypotheses");
      }
    }
  }

  void Summarise(Context& context) override {
    log_.Finish(context);
    context.Publish(Number{ignored_}, "ignored");
  }

  LandmarkOptions options_;
  const std::vector<Landmark>& landmarks_;
  std::unique_ptr<LandmarkLocaliser> filter_;
  NisLog log_{"sightings"};
  double ignored_ = 0;  // Not numbers, or of things that the map lacks.
  bool is_drawn_ = false;
};

}  // namespace

void RegisterLandmarkStages(Registry& registry) {
  LocaliserStage::Declare(registry.Add<LandmarkStage<&MakeLandmarkEkf>>(
                              "landmark-ekf", "Places a robot by sightings of the map's landmarks"))
      .Needs<Sightings>();
  LocaliserStage::Declare(
      registry.Add<LandmarkStage<&MakeMultiHypothesis>>(
          "multi-hypothesis", "The same with a Kalman filter for each guess at look-alike ones"))
      .Needs<Sightings>();
}

}  // namespace skopos::algorithms
