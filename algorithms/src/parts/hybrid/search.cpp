#include "parts/hybrid/search.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "parts/hybrid/finder.hpp"
#include "parts/hybrid/judge.hpp"

namespace skopos::algorithms {
namespace {

constexpr int kFramesBetweenDoubts = 3;
constexpr int kMostPasses = 4;            // A row of like parts is found from its ends inwards.
constexpr double kLeastAreaShare = 0.08;  // Of a typical silhouette.
constexpr double kBetterBy = 0.5;         // In the units of Judge::Score.

// One part, to be looked for in one place.
struct Errand {
  const Kind* kind = nullptr;
  int part = 0;
  Cluster place;
};

bool IsSound(const Agreement& agreement) {
  return agreement.supporting > 0.8 && agreement.contradicted < 0.1;
}

class Search {
 public:
  Search(Roster& roster, int frame_index) : roster_(roster), is_sought_(roster.size()) {
    for (int part = 0; part < roster.size(); ++part) {
      const PartTrack& track = roster.tracks[part];
      if (!roster.options.search.recovers && track.was_ever_seen()) continue;
      const std::optional<Sighting>& sighting = track.sighting();
      const bool has_slipped =
          sighting && sighting->agreement.supporting < track.last_agreement().supporting - 0.2;
      const bool is_due = has_slipped || (frame_index + part) % kFramesBetweenDoubts == 0;
      is_sought_[part] = !sighting || (is_due && !IsSound(sighting->agreement));
    }
  }

  // Returns whether it found any.
  bool Pass(Random random) {
    std::vector<Errand> errands;
    for (const Kind& kind : roster_.kinds) PlanFor(kind, random.At(kind.parts()[0]), errands);
    std::vector<std::optional<Find>> finds(errands.size());
    tbb::parallel_for(std::size_t{0}, errands.size(), [&](std::size_t i) {
      const auto& [kind, part, place] = errands[i];
      finds[i] = FindIn(place, roster_.EvidenceOf(part, place.Centroid()), roster_.options,
                        roster_.tracks[part].last_pose(), kind->parts().size() > 1,
                        random.Stream("errand").At(i));
    });
    std::vector<std::pair<double, std::size_t>> ranks;
    for (std::size_t i = 0; i < finds.size(); ++i) {
      if (finds[i]) ranks.emplace_back(-finds[i]->quality, i);
    }
    std::ranges::sort(ranks);
    bool has_found = false;
    for (const auto& [rank, i] : ranks) {
      has_found = Accept(errands[i], finds[i]->sighting) || has_found;
    }
    return has_found;
  }

 private:
  // Which of a kind's sought parts is likeliest to be at a place. A part that is in sight can only
  // be mistaken about its own surroundings, unless it has no twin or little of it is seen.
  std::optional<int> LikeliestAt(const Kind& kind, const Eigen::Vector3d& place) const {
    std::optional<int> likeliest;
    double least_surprise = 0;
    for (const int part : kind.parts()) {
      if (!is_sought_[part]) continue;
      const PartTrack& track = roster_.tracks[part];
      double surprise = track.Surprise(place);
      if (const std::optional<Sighting>& sighting = track.sighting()) {
        const double radii =
            (track.model().Centre(*track.pose()) - place).norm() / track.model().radius_m();
        if (radii > 1.5 && sighting->agreement.supporting > 0.5) continue;
        constexpr double kSeenElsewhere = 100;  // Any twin that is missing comes first.
        if (radii > 0.8) surprise += kSeenElsewhere;
      }
      if (likeliest && surprise >= least_surprise) continue;
      likeliest = part;
      least_surprise = surprise;
    }
    return likeliest;
  }

  void PlanFor(const Kind& kind, Random random, std::vector<Errand>& errands) const {
    const auto is_sought = [&](int part) { return static_cast<bool>(is_sought_[part]); };
    const auto first = std::ranges::find_if(kind.parts(), is_sought);
    if (first == kind.parts().end()) return;
    const PartTrack& track = roster_.tracks[*first];
    const Sight& sight = roster_.sight;
    const bool has_colour = sight.colour() != nullptr && track.colours().is_informed();
    const double table_m = sight.table() ? sight.table()->camera_height_m : 0;
    std::vector<Cluster> clusters =
        FindClusters(sight, has_colour ? &track.colours() : nullptr,
                     kLeastAreaShare * track.model().typical_area_m2(),
                     has_colour && IsFlat(track.model(), sight, table_m));
    std::erase_if(clusters,
                  [&](const Cluster& cluster) { return !LikeliestAt(kind, cluster.Centroid()); });

    // The first look is wider: there is a whole table to go through.
    const int count = static_cast<int>(std::ranges::count_if(kind.parts(), is_sought)) +
                      (track.was_ever_seen() ? 1 : 3);
    for (Cluster& place :
         ChoosePlaces(std::move(clusters), track.model(), track.last_pose(), count, random)) {
      if (const std::optional<int> part = LikeliestAt(kind, place.Centroid())) {
        errands.push_back({&kind, *part, std::move(place)});
      }
    }
  }

  // Judges a find again, since a better one may have taken its pixels or its part.
  bool Accept(const Errand& errand, Sighting sighting) {
    const Eigen::Vector3d centre = roster_.tracks[errand.part].model().Centre(sighting.fit.pose);
    const std::optional<int> part = LikeliestAt(*errand.kind, centre);
    if (!part) return false;
    PartTrack& track = roster_.tracks[*part];
    const Evidence evidence = roster_.EvidenceOf(*part, centre);
    sighting.agreement = evidence.Inspect(sighting.fit.pose);
    if (!QualityOf(evidence, sighting, errand.kind->parts().size() > 1)) return false;
    if (track.sighting() && sighting.score < track.sighting()->score + kBetterBy) return false;
    track.Find(sighting);
    is_sought_[*part] = false;
    roster_.ClaimPresent();
    return true;
  }

  Roster& roster_;
  std::vector<bool> is_sought_;
};

}  // namespace

void SearchForMissing(Roster& roster, int frame_index, Random random) {
  Search search(roster, frame_index);
  for (int pass = 0; pass < kMostPasses; ++pass) {
    if (!search.Pass(random.At(pass))) return;
  }
}

}  // namespace skopos::algorithms
