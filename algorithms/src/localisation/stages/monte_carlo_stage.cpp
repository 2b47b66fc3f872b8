#include <algorithm>

#include "localisation/stages.hpp"
#include "localisation/stages/localiser_stage.hpp"
#include "skopos/algorithms/localisation/monte_carlo.hpp"
#include "skopos/algorithms/maps/scans.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

constexpr Rgb kParticleColour = {0, 158, 115};
constexpr std::size_t kMaxDrawn = 2000;

Drawing Draw(std::span<const PlanarPose> particles) {
  Drawing::Points dots{.colour = kParticleColour};
  const std::size_t count = std::min(particles.size(), kMaxDrawn);
  for (std::size_t i = 0; i < count; ++i) {
    const PlanarPose& particle = particles[i * particles.size() / count];
    dots.points.emplace_back(particle.x(), particle.y(), 0);
  }
  return {.space = Drawing::Space::kWorld, .points = {std::move(dots)}};
}

class MonteCarloStage final : public LocaliserStage {
 public:
  using Options = LocaliserOptions<MonteCarloOptions>;

  MonteCarloStage(const Options& options, const Setup& setup)
      : LocaliserStage(setup, options.robot, options.wheels),
        options_(options.filter),
        setup_(setup) {
    Begin();  // So that a map that will not do is refused before the run.
  }

 private:
  void Begin() override {
    filter_.emplace(options_, setup_.knowledge.map, base().prior(), setup_.random);
  }
  void Move(Time /*time*/, const Motion& motion) override { filter_->Move(motion); }
  std::optional<UncertainPose> Estimate() const override { return filter_->Estimate(); }

  void Sense(Context& context) override {
    const double before = updates_;
    for (const Stamped<Sightings>& look : base().Fresh<Sightings>(context)) {
      if (filter_->See(base().BringUpToDate(look))) ++updates_;
    }
    for (const Stamped<RangeScan>& scan : base().Fresh<RangeScan>(context)) {
      const Eigen::Isometry2d latest_from_then = base().LatestFrom(scan.time());
      std::vector<Eigen::Vector2d> points_m = ScanPoints(*scan);
      for (Eigen::Vector2d& point_m : points_m) point_m = latest_from_then * point_m;
      if (filter_->See(points_m)) ++updates_;
    }
    if (updates_ > before) context.Publish(Draw(filter_->particles()), "particles");
  }

  void Summarise(Context& context) override {
    context.Publish(Number{updates_}, "updates");
    if (updates_ == 0) {
      Warn(context.name() + " had no sighting of the map's landmarks, and no scan for its walls");
    }
  }

  MonteCarloOptions options_;
  const Setup& setup_;
  std::optional<MonteCarloLocaliser> filter_;
  double updates_ = 0;
};

}  // namespace

void RegisterMonteCarloStage(Registry& registry) {
  LocaliserStage::Declare(
      registry.Add<MonteCarloStage>(
          "monte-carlo", "Places a robot with particles, by sightings or by scans of the walls"))
      .Accepts<Sightings>()
      .Accepts<RangeScan>();
}

}  // namespace skopos::algorithms
