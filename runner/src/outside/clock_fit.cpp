#include "outside/clock_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "skopos/core/error.hpp"

// Speed is the same in every frame, so matching the speeds gives a few rough offsets. Each is then
// refined by how well the poses themselves can be made to agree.
namespace skopos::runner {
namespace {

using Groups = std::vector<std::vector<PathPair>>;
using std::chrono::milliseconds;

constexpr milliseconds kFinestTick(20);
constexpr milliseconds kSpeedWindow(200);  // Long enough that jitter is not taken for speed.
constexpr milliseconds kReach(300);        // How far off a rough offset may be.
constexpr double kLeverM = 0.2;            // Makes turning count like moving.
constexpr std::size_t kRoughOffsets = 5;
constexpr double kAsGood = 0.15;  // Of FrameFit::misfit.
constexpr double kNever = std::numeric_limits<double>::infinity();

struct Candidate {
  Time offset{};
  double misfit = kNever;
};

Time Start(const detail::Trajectory& path) { return path.poses().front().time; }
Time Length(const detail::Trajectory& path) { return path.poses().back().time - Start(path); }

// NaN where it is not known. The root keeps one jump from outweighing all else.
std::vector<double> Speeds(const detail::Trajectory& path, const Symmetry& symmetry, Time tick) {
  const bool has_turns = symmetry.kind() == Symmetry::Kind::kNone;
  std::vector<double> speeds;
  for (Time since{}; since <= Length(path); since += tick) {
    const std::optional<Pose> from = path.At(Start(path) + since);
    const std::optional<Pose> to =
        path.At(Start(path) + since + std::max<Time>(kSpeedWindow, tick));
    speeds.push_back(from && to
                         ? std::sqrt((*to * symmetry.centre() - *from * symmetry.centre()).norm() +
                                     (has_turns ? kLeverM * AngleBetween(*from, *to) : 0))
                         : std::nan(""));
  }
  return speeds;
}

// How surely a[i] goes with b[i + lag]: their correlation, times the root of their number.
double Agreement(const std::vector<double>& a, const std::vector<double>& b, std::ptrdiff_t lag) {
  double count = 0, sum_a = 0, sum_b = 0, sum_aa = 0, sum_bb = 0, sum_ab = 0;
  const std::ptrdiff_t end = std::min(std::ssize(a), std::ssize(b) - lag);
  for (std::ptrdiff_t i = std::max<std::ptrdiff_t>(0, -lag); i < end; ++i) {
    const double x = a[i];
    const double y = b[i + lag];
    if (std::isnan(x + y)) continue;
    count += 1, sum_a += x, sum_b += y, sum_aa += x * x, sum_bb += y * y, sum_ab += x * y;
  }
  const double spread = (count * sum_aa - sum_a * sum_a) * (count * sum_bb - sum_b * sum_b);
  return spread > 1e-12 ? (count * sum_ab - sum_a * sum_b) * std::sqrt(count / spread) : 0;
}

// The peaks of agreement, among the offsets at which half of the shorter path has a partner.
void AddPeaks(const PathPair& path, std::vector<std::pair<double, Time>>& peaks) {
  const auto [shorter, longer] = std::minmax({Length(*path.estimate), Length(*path.truth)});
  const Time tick = std::max({Time(kFinestTick), shorter / 2000, longer / 100'000});
  const std::vector<double> ours = Speeds(*path.estimate, path.symmetry, tick);
  const std::vector<double> theirs = Speeds(*path.truth, path.symmetry, tick);
  const std::ptrdiff_t overlap = shorter / tick / 2;
  double before = 0;
  double here = 0;
  for (std::ptrdiff_t lag = overlap - std::ssize(ours); lag <= std::ssize(theirs) - overlap;
       ++lag) {
    const double after = Agreement(ours, theirs, lag);
    if (here > 0 && here > before && here >= after) {
      peaks.emplace_back(here, Start(*path.truth) - Start(*path.estimate) + (lag - 1) * tick);
    }
    before = std::exchange(here, after);
  }
}

std::vector<Time> RoughOffsets(const Groups& groups) {
  std::vector<std::pair<double, Time>> peaks;
  for (const std::vector<PathPair>& group : groups) {
    for (const PathPair& path : group) AddPeaks(path, peaks);
  }
  std::ranges::sort(peaks, std::greater());
  std::vector<Time> offsets;
  for (const auto& peak : peaks) {
    const auto is_near = [&](Time other) { return std::chrono::abs(other - peak.second) < kReach; };
    if (offsets.size() < kRoughOffsets && std::ranges::none_of(offsets, is_near)) {
      offsets.push_back(peak.second);
    }
  }
  offsets.emplace_back();  // The clocks may agree.
  return offsets;
}

class Search {
 public:
  Search(const Groups& groups, const FitChoice& choice, std::size_t max_poses)
      : groups_(groups), choice_(choice), max_poses_(max_poses) {}

  Candidate At(Time offset) const {
    double misfit = 0;
    for (const std::vector<PathPair>& group : groups_) {
      const std::optional<FrameFit> fit = FitFrames(group, offset, choice_, max_poses_);
      if (!fit) return {offset};
      misfit += fit->misfit / static_cast<double>(groups_.size());
    }
    return {offset, misfit};
  }

  // Moves to the better side, if there is one, in ever shorter steps.
  Candidate Refine(Time offset, Time first_step, Time last_step) const {
    Candidate best = At(offset);
    for (Time step = first_step; step >= last_step; step /= 2) {
      best = std::ranges::min({best, At(best.offset - step), At(best.offset + step)}, {},
                              &Candidate::misfit);
    }
    return best;
  }

 private:
  const Groups& groups_;
  FitChoice choice_;
  std::size_t max_poses_;
};

}  // namespace

std::optional<Time> FitClock(const Groups& groups, const FitChoice& choice) {
  const Search quick(groups, choice, 100);
  std::vector<Candidate> candidates;
  for (const Time offset : RoughOffsets(groups)) {
    candidates.push_back(quick.Refine(offset, kReach / 2, milliseconds(2)));
  }
  const Candidate best = std::ranges::min(candidates, {}, &Candidate::misfit);
  if (best.misfit == kNever) return std::nullopt;

  candidates.push_back(quick.At(best.offset + kReach));
  const auto rival = std::ranges::find_if(candidates, [&](const Candidate& other) {
    return std::chrono::abs(other.offset - best.offset) >= kReach &&
           other.misfit < best.misfit + kAsGood;
  });
  if (rival != candidates.end()) {
    Warn(fmt::format(
        "the clock offset is uncertain, as one {:.2f} s away fits as well; record a motion that "
        "starts, stops and does not repeat",
        std::abs(ToSeconds(rival->offset - best.offset))));
  }
  return Search(groups, choice, 600)
      .Refine(best.offset, milliseconds(4), std::chrono::microseconds(30))
      .offset;
}

}  // namespace skopos::runner
