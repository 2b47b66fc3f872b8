#include "parts/hybrid/finder.hpp"

#include <algorithm>
#include <cmath>

#include "parts/hybrid/edges.hpp"
#include "parts/hybrid/proposals.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::algorithms {
namespace {

constexpr int kParents = 6;
constexpr int kFinalists = 3;

// The least that a find must show. A glimpse of the right colour counts for more than one of the
// right shape, which a sleeve or a finger can give.
struct Demands {
  double supporting;
  double edged;
  double quality;
};
constexpr Demands kWithColour = {0.25, 0.18, 0.5};
constexpr Demands kByShape = {0.5, 0.3, 1.05};
constexpr double kMostContradicted = 0.2;  // For each pixel that supports it.

// A shape with little symmetry has more orientations to try.
int EffortFor(const Symmetry& symmetry) {
  if (symmetry.kind() == Symmetry::Kind::kSphere || symmetry.IsRound()) return 1;
  return symmetry.turns().size() >= 8 ? 1 : (symmetry.turns().size() >= 4 ? 2 : 3);
}

// The best of some random steps from each parent.
std::vector<Hypothesis> Climb(const Judge& judge, const PartModel& model,
                              std::vector<Hypothesis> parents, int steps, Random random) {
  constexpr double kStepM = 0.003;
  for (Hypothesis& parent : parents) {
    for (int step = 0; step < steps; ++step) {
      const Pose pose = model.Jittered(parent.pose, kStepM, kStepM / model.radius_m(), random);
      const double score = judge.Score(pose);
      if (score > parent.score) parent = {pose, score};
    }
  }
  return parents;
}

}  // namespace

std::optional<double> QualityOf(const Evidence& evidence, const Sighting& sighting, bool twins) {
  const Agreement& agreement = sighting.agreement;
  const Demands& demands = evidence.has_telling_colour() ? kWithColour : kByShape;
  if (agreement.supporting < demands.supporting ||
      agreement.contradicted > kMostContradicted * agreement.supporting) {
    return std::nullopt;
  }
  const OutlineAgreement outline = InspectOutline(evidence, sighting.fit.pose);
  if (outline.edged < demands.edged || outline.spilled > (twins ? 0.5 : 0.25)) return std::nullopt;
  const double quality =
      agreement.supporting - 2 * agreement.contradicted + outline.edged - outline.spilled;
  return quality > demands.quality ? std::optional(quality) : std::nullopt;
}

std::optional<Find> FindIn(const Cluster& cluster, const Evidence& evidence,
                           const PartTrackerOptions& options, const std::optional<Pose>& last_pose,
                           bool twins, Random random) {
  SKOPOS_ZONE("search for a part");
  const PartModel& model = evidence.model();
  Eigen::AlignedBox3d extent;
  for (const Eigen::Vector3f& point : cluster.points) extent.extend(point.cast<double>());
  const Judge judge(evidence, options, extent, 1.5 * model.radius_m());

  const int effort = EffortFor(model.symmetry());
  const int count = effort * options.search.hypotheses;
  std::vector<Hypothesis> hypotheses =
      ProposePoses(evidence.sight(), model, cluster, last_pose, count - count / 3, random.At(0));
  judge.Score(hypotheses);
  const double apart_m = 0.2 * model.radius_m();
  const int parents = effort * kParents;
  hypotheses = Climb(judge, model, BestApart(model, std::move(hypotheses), parents, apart_m),
                     count / 3 / parents, random.At(1));

  const PartTrackerOptions::Refinement refinement;  // Even a light tracker needs a good start.
  const auto refined = [&](const Pose& start) {
    const Fit fit = Refine(evidence, refinement, start, {start});
    return Sighting{fit, judge.Score(fit.pose)};
  };
  std::optional<Sighting> best;
  for (const Hypothesis& finalist :
       BestApart(model, std::move(hypotheses), effort * kFinalists, apart_m)) {
    const Sighting sighting = refined(finalist.pose);
    if (!best || sighting.score > best->score) best = sighting;
  }
  if (!best || best->score < 0.2) return std::nullopt;
  best = refined(best->fit.pose);
  best->agreement = evidence.Inspect(best->fit.pose);
  const std::optional<double> quality = QualityOf(evidence, *best, twins);
  return quality ? std::optional(Find{*best, *quality}) : std::nullopt;
}

std::vector<Cluster> ChoosePlaces(std::vector<Cluster> clusters, const PartModel& model,
                                  const std::optional<Pose>& last_pose, int count, Random random) {
  constexpr double kNearM = 0.2;
  std::vector<std::pair<double, std::size_t>> ranks;
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    double doubt = std::abs(std::log(clusters[i].area_m2 / model.typical_area_m2()));
    if (last_pose) {
      doubt += std::log1p((clusters[i].Centroid() - model.Centre(*last_pose)).norm() / kNearM);
    }
    ranks.emplace_back(doubt + std::log(1 - random.Uniform()) / 2, i);
  }
  std::ranges::sort(ranks);
  ranks.resize(std::min<std::size_t>(ranks.size(), count));

  std::vector<Cluster> places;
  for (const auto& [doubt, i] : ranks) {
    const std::vector<Eigen::Vector3f>& points = clusters[i].points;
    places.push_back(clusters[i].Within(points[random.Below(static_cast<int>(points.size()))],
                                        2.5 * model.radius_m()));
  }
  return places;
}

}  // namespace skopos::algorithms
