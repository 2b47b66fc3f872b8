#include "watch/running_score.hpp"

#include "scoring/scores.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxEvents = 10'000;
constexpr std::size_t kMaxNumbers = 256;

Track TrackOf(const std::vector<AnyPose>& poses) {
  Track track;
  std::vector<detail::TimedPose> path;
  for (const AnyPose& at : poses) {
    path.push_back({at.time, at.pose});
    if (at.covariance) track.covariances[at.time] = *at.covariance;
  }
  track.path = detail::Trajectory(std::move(path));
  return track;
}

EventRow RowOf(const Value& event) {
  return {event.time(), event.As<Event>()->kind, event.subject()};
}

}  // namespace

void RunningScore::AddEstimate(const Value& value, const std::string& subject) {
  if (scenario_.expectations.empty() || is_closed_) return;
  if (const std::optional<AnyPose> pose = PoseOf(value)) {
    estimates_[{value.type(), subject}].Add(*pose);
  } else if (value.type() == Event::kTypeName) {
    if (events_.size() < kMaxEvents) events_.push_back(RowOf(value));
  } else if (const auto* number = value.As<Number>()) {
    const std::string name = value.source() + "." + subject;
    if (numbers_.size() < kMaxNumbers || numbers_.contains(name)) {
      numbers_[name].Add({value.time(), number->value});
    }
  }
}

void RunningScore::AddTruth(const Value& value) {
  if (scenario_.expectations.empty() || is_closed_) return;
  if (const std::optional<AnyPose> pose = PoseOf(value)) {
    truth_[{value.type(), value.subject()}].Add(*pose);
  }
}

Results RunningScore::ResultsOf(const Tracks& tracks) const {
  Results results;
  for (const auto& [key, poses] : tracks) {
    const auto& [type, subject] = key;
    const auto is_first = [&subject = subject](const std::vector<std::string>& names) {
      return !names.empty() && names.front() == subject;
    };
    if (type == PartPose::kTypeName) {
      if (std::ranges::count(subjects_.parts, subject) == 0) continue;
      results.parts[subject] = TrackOf(poses.items());
    } else if (type == CameraPose::kTypeName) {
      if (is_first(subjects_.cameras)) results.camera = TrackOf(poses.items());
    } else {
      if (is_first(subjects_.robots)) results.robot = TrackOf(poses.items());
      if (subjects_.robots.size() > 1) results.robots[subject] = TrackOf(poses.items());
    }
  }
  return results;
}

std::vector<Judgement> RunningScore::Judge(const Truth* truth, Metrics timing) const {
  if (scenario_.expectations.empty()) return {};
  Results estimate = ResultsOf(estimates_);
  estimate.events = events_;
  for (const auto& [name, rows] : numbers_) estimate.numbers[name] = rows.items();
  Results known = ResultsOf(truth_);
  if (const auto events = truth != nullptr ? truth->Events() : std::nullopt) {
    std::ranges::transform(*events, std::back_inserter(known.events.emplace()), &RowOf);
  }

  const Scores scores = Score({estimate, known, scenario_.knowledge, scenario_.scoring, Time()});
  std::vector<Judgement> judgements =
      runner::Judge(scenario_.expectations,
                    {.metrics = scores.metrics, .timing = std::move(timing)}, scores.lacking_truth);
  for (Judgement& judgement : judgements) {
    if (judgement.value) continue;
    const bool lacks_truth = truth == nullptr && judgement.status == Judgement::Status::kNotJudged;
    judgement.status = Judgement::Status::kNotJudged;
    if (!lacks_truth) judgement.note = "to come";
  }
  return judgements;
}

}  // namespace skopos::runner
