#include "parts/hybrid/follower.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "parts/hybrid/judge.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::algorithms {
namespace {

// In the units of Judge::Score.
constexpr double kJumpCost = 0.12;
constexpr double kRivalMargin = 0.1;

constexpr double kReachSigmas = 6;
constexpr double kMostReachM = 0.12;
constexpr double kApartM = 0.003;
constexpr double kRestingMPerS = 0.05;

// The prior has heavy tails: a hand can snatch a part.
double CostOfJump(const PartModel& model, const Prior& prior, const Pose& pose) {
  const Vector6d step = model.StepBetween(prior.pose, pose);
  return kJumpCost * std::log1p(step.dot(prior.Weights().cwiseProduct(step)) / 4);
}

std::vector<Hypothesis> DrawParticles(const Judge& judge, const PartTrackerOptions& options,
                                      const PartTrack& track, const BlobInput& blob,
                                      Random random) {
  const PartModel& model = track.model();
  const Prior& prior = track.prior();
  const int count = options.particles + (track.was_ever_seen() ? 0 : options.search.hypotheses);
  const int first_count = count - count / 3;
  std::vector<Hypothesis> particles(count);
  const auto draw = [&](int i, const Pose& around, double scale) {
    particles[i].pose = model.Jittered(around, scale * prior.position_sigma_m,
                                       scale * prior.rotation_sigma_rad, random);
  };

  Pose pulled = prior.pose;
  pulled.pretranslate(options.motion.colour_gain * blob.confidence *
                      (blob.centre - model.Centre(prior.pose)));
  for (int i = 0; i < first_count; ++i) {
    constexpr std::array kScales = {0.5, 1.0, 2.5};
    const Pose& unpulled = i % 5 == 4 ? *track.last_pose() : prior.pose;  // It may have stopped.
    draw(i, random.Uniform() < options.motion.colour_share ? pulled : unpulled, kScales[i % 3]);
  }
  const std::span first(particles.data(), first_count);
  judge.Score(first);

  const Pose best = std::ranges::max_element(first, {}, &Hypothesis::score)->pose;
  for (int i = first_count; i < count; ++i) draw(i, best, 0.5);
  judge.Score(std::span(particles).subspan(first_count));
  return particles;
}

bool IsShown(const PartTrack& track, const Agreement& agreement, double moved_m) {
  const bool was_tracked = track.state() == PartStatus::State::kTracked;
  if (agreement.supporting > (was_tracked ? 0.12 : 0.22) &&
      agreement.contradicted < std::min(0.3, 0.6 * agreement.supporting)) {
    return true;
  }
  // The shape is there in another colour, as when the light has changed.
  const bool is_same_thing = track.last_agreement().supporting > 0.5 || moved_m < kApartM;
  return is_same_thing && agreement.matching > 0.75 && agreement.contradicted < 0.1;
}

}  // namespace

std::optional<Sighting> Follow(const Evidence& evidence, const PartTrackerOptions& options,
                               const PartTrack& track, const BlobInput& blob,
                               const Company& company, Random random) {
  SKOPOS_ZONE("follow a part");
  const PartModel& model = track.model();
  const Prior& prior = track.prior();
  const Judge judge(
      evidence, options,
      Eigen::AlignedBox3d(model.Centre(prior.pose)).extend(model.Centre(*track.last_pose())),
      model.radius_m() + std::min(kMostReachM, kReachSigmas * prior.position_sigma_m));
  const auto merit_of = [&](const Sighting& sighting) {
    const Pose& pose = sighting.fit.pose;
    return sighting.score - CostOfJump(model, prior, pose) -
           (company.collides(pose) ? options.penalties.intersection / Judge::kPenaltyCells : 0);
  };
  const auto refined = [&](const Pose& start) {
    const Fit fit = Refine(evidence, options.refinement, start, prior);
    return Sighting{fit, judge.Score(fit.pose)};
  };

  Sighting best = refined(prior.pose);
  double best_merit = merit_of(best) + kRivalMargin;
  const Agreement expected = evidence.Inspect(best.fit.pose);
  const bool is_sound = expected.supporting > 0.75 && expected.contradicted < 0.05;
  // It keeps its place until that is seen empty, or it would move over to the twin's.
  const bool stays_put = company.has_missing_twin && track.was_ever_seen() &&
                         track.velocity_m_per_s().norm() < kRestingMPerS &&
                         expected.contradicted < 0.12;
  const int rivals = options.refinement.particles * (track.was_ever_seen() ? 1 : 3);
  std::vector<Hypothesis> particles;
  if (!stays_put) particles = DrawParticles(judge, options, track, blob, random);
  for (const Hypothesis& particle :
       BestApart(model, std::move(particles), rivals, kApartM, {best.fit.pose})) {
    if (is_sound && track.was_ever_seen() && particle.score < best.score) break;
    const Sighting rival = refined(particle.pose);
    const double merit = merit_of(rival);
    if (merit <= best_merit) continue;
    best = rival;
    best_merit = merit;
  }
  best.agreement = evidence.Inspect(best.fit.pose);
  if (!IsShown(track, best.agreement, model.Distance(*track.last_pose(), best.fit.pose))) {
    return std::nullopt;
  }
  return best;
}

}  // namespace skopos::algorithms
