#include <fmt/format.h>

#include <algorithm>

#include "scoring/scores.hpp"

namespace skopos::runner {
namespace {

// The truth can tell these. Others, such as "lost", are about the stage and are only counted.
constexpr std::array<std::string_view, 3> kJudgedKinds = {"connected", "disconnected", "guess"};
constexpr auto kCountedKinds = std::to_array<std::string_view>(
    {"lost", "hidden", "found", "wrong-part", "wrong-place", "wrong-order", "mended"});

using Timelines = std::map<std::string, std::vector<Time>>;  // By subject.

Timelines TimesOf(const std::vector<EventRow>& events, std::string_view kind) {
  Timelines timelines;
  for (const EventRow& event : events) {
    if (event.kind == kind) timelines[event.subject].push_back(event.time);
  }
  return timelines;
}

// A true event takes the first report from `tolerance` before it. A report that is that near the
// next true event belongs to that one, unless it is on time for this one.
std::vector<double> MatchDelays(const std::vector<Time>& happened,
                                const std::vector<Time>& reported, Time tolerance) {
  std::vector<double> delays_s;
  auto report = reported.begin();
  for (auto event = happened.begin(); event != happened.end(); ++event) {
    report = std::lower_bound(report, reported.end(), *event - tolerance);
    if (report == reported.end()) break;
    const bool suits_next =
        std::next(event) != happened.end() && *report >= *std::next(event) - tolerance;
    if (suits_next && *report > *event + tolerance) continue;
    delays_s.push_back(ToSeconds(*report++ - *event));
  }
  return delays_s;
}

void ScoreKind(const std::string& prefix, const Timelines& truth, Timelines estimate,
               double tolerance_s, Scores& scores) {
  double expected = 0;
  std::vector<double> delays_s;
  for (const auto& [subject, times] : truth) {
    expected += static_cast<double>(times.size());
    std::ranges::copy(MatchDelays(times, estimate[subject], FromSeconds(tolerance_s)),
                      std::back_inserter(delays_s));
  }
  const auto found = static_cast<double>(delays_s.size());
  Metrics& metrics = scores.metrics;
  metrics[prefix + "expected"] = expected;
  metrics[prefix + "found"] = found;
  metrics[prefix + "on_time"] = static_cast<double>(
      std::ranges::count_if(delays_s, [&](double delay_s) { return delay_s <= tolerance_s; }));
  metrics[prefix + "missed"] = expected - found;
  metrics[prefix + "false"] = metrics[prefix + "count"] - found;
  metrics[prefix + "coverage"] = expected > 0 ? found / expected : 1;
  scores.AddStatistics(prefix + "delay_s", std::move(delays_s));
}

// Empty if there was none, or if it was taken back.
std::string LastGuess(const std::vector<EventRow>& events) {
  std::string guess;
  for (const EventRow& event : events) {
    if (event.kind == "guess" || event.kind == "undecided") guess = event.subject;
  }
  return guess;
}

void ScoreEvents(const ScoringInput& input, Scores& scores) {
  if (!input.truth.events) scores.lacking_truth.emplace_back("events.");
  if (!input.estimate.events) return;
  const std::vector<EventRow>& reported = *input.estimate.events;

  std::map<std::string, double> counts;
  for (const std::string_view kind : kJudgedKinds) counts[std::string(kind)];
  for (const std::string_view kind : kCountedKinds) counts[std::string(kind)];
  for (const EventRow& event : reported) ++counts[event.kind];
  for (const auto& [kind, count] : counts)
    scores.metrics[fmt::format("events.{}.count", kind)] = count;

  if (!input.truth.events) return;
  for (const std::string_view kind : kJudgedKinds) {
    ScoreKind(fmt::format("events.{}.", kind), TimesOf(*input.truth.events, kind),
              TimesOf(reported, kind), input.options.event_tolerance_s, scores);
  }
  if (const std::string built = LastGuess(*input.truth.events); !built.empty()) {
    scores.metrics["events.guess.right"] = LastGuess(reported) == built ? 1 : 0;
  }
}

}  // namespace

Scorer EventScorer() {
  const std::string judged = fmt::format("events.{{{}}}.", fmt::join(kJudgedKinds, ","));
  return {{{fmt::format("events.{{{},{}}}.count", fmt::join(kJudgedKinds, ","),
                        fmt::join(kCountedKinds, ",")),
            "How many were reported; needs no truth"},
           {judged + "{expected,found,missed,coverage}",
            "True events; those reported, however late; the rest; the share"},
           {judged + "on_time", "Those reported within scoring.event_tolerance"},
           {judged + "false", "Reports of what did not happen, repeats, and those too early"},
           {"events.guess.right", "1 if the last guess names the structure that was built, else 0"},
           {judged + "delay_s.STAT", "From the true event to its report; negative if early"}},
          &ScoreEvents};
}

}  // namespace skopos::runner
