#include <fmt/format.h>

#include <algorithm>

#include "localisation/stages.hpp"
#include "localisation/stages/localiser_stage.hpp"
#include "localisation/stages/nis_log.hpp"
#include "skopos/algorithms/localisation/cooperative.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

class CooperativeStage final : public Stage {
 public:
  struct Options {
    WheelTrust wheels;
    SightingNoise noise;
    double gate = kGate2;

    void Declare(OptionSet& options) {
      wheels.Declare(options);
      noise.Declare(options);
      options.Add("gate", gate, "A sighting with a larger NIS is not used").Range(1, 1e9);
    }
  };

  CooperativeStage(const Options& options, const Setup& setup)
      : options_(options), map_(setup.knowledge.map) {
    ChooseBase(setup.devices, "");
    for (const BaseDevice& base : setup.devices.bases) {
      if (map_.FindStart(base.name) == nullptr) {
        throw InputError(fmt::format("say where '{0}' starts, under map.starts.{0}", base.name));
      }
      team_.emplace_back(base, map_, options.wheels);
    }
    Begin();
  }

  void Step(Context& context) override {
    // A sighting waits until every robot's wheels have been read up to its time.
    if (!waiting_.empty() && context.now() != waiting_since_) UseWaiting(context);
    for (int i = 0; i < std::ssize(team_); ++i) {
      const Odometer::Reading reading = team_[i].Read(context);
      if (reading.starts_leg) Begin();
      if (!reading.motion) continue;
      filter_->Move(i, *reading.motion);
      team_[i].Publish(filter_->Estimate(i), context);
    }
    std::ranges::move(context.Fresh<Sightings>(), std::back_inserter(waiting_));
    waiting_since_ = context.now();
  }

  void Finish(Context& context) override {
    log_.Finish(context);
    context.Publish(Number{ignored_}, "ignored");
  }

 private:
  void Begin() {
    std::vector<RobotPrior> priors;
    priors.reserve(team_.size());
    for (const FollowedBase& member : team_) priors.push_back(member.prior());
    filter_.emplace(options_.noise, options_.gate, priors);
  }

  std::optional<int> FindMember(const std::string& name) const {
    const auto member = std::ranges::find(team_, name, &FollowedBase::name);
    return member != team_.end() ? std::optional<int>(member - team_.begin()) : std::nullopt;
  }

  void UseWaiting(Context& context) {
    for (const Stamped<Sightings>& look : waiting_) {
      const std::optional<int> observer = FindMember(look.subject());
      if (!observer) continue;
      for (const Sighting& sighting : team_[*observer].BringUpToDate(look)) {
        if (const std::optional<int> seen = FindMember(sighting.name)) {
          log_.Add(filter_->SeeRobot(*observer, *seen, sighting), context);
        } else if (const Landmark* landmark = map_.FindLandmark(sighting.name)) {
          log_.Add(filter_->SeePoint(*observer, landmark->position_m, sighting), context);
        } else {
          ++ignored_;
        }
      }
    }
    waiting_.clear();
  }

  Options options_;
  const Map& map_;
  std::vector<FollowedBase> team_;
  std::optional<CooperativeEkf> filter_;
  std::vector<Stamped<Sightings>> waiting_;
  Time waiting_since_{};
  NisLog log_{"sightings"};
  double ignored_ = 0;
};

}  // namespace

void RegisterCooperativeStage(Registry& registry) {
  LocaliserStage::Declare(
      registry.Add<CooperativeStage>(
          "cooperative-ekf", "Follows a team of robots that sight each other, and any landmarks"))
      .Needs<Sightings>();
}

}  // namespace skopos::algorithms
