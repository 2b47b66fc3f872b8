#include "watch/watcher.hpp"

#include <algorithm>
#include <numeric>

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxLogEntries = 200;
constexpr double kSliceS = 0.1;  // Without a camera, time is added up over this.
constexpr Rgb kTotal = {235, 235, 235};

enum Rank { kPosition, kRotation, kTime, kNumber };

}  // namespace

Watcher::Watcher(const Scenario& scenario, const Devices& devices, const Truth* truth)
    : scenario_(scenario),
      knowledge_(scenario.knowledge),
      devices_(devices),
      truth_(truth),
      subjects_(SubjectsOf(knowledge_, devices)),
      scenery_(knowledge_, devices),
      score_(scenario, subjects_),
      time_charted_(scenario.pipeline.size()) {
  std::vector<std::optional<Rgb>> colours;
  for (const Part& part : knowledge_.parts) {
    symmetries_.emplace_back(part.shape, part.symmetry);
    colours.push_back(part.colour);
  }
  part_colours_ = SeriesColoursLike(colours);
}

void Watcher::BeginStep(const Value& input, Time elapsed) {
  {
    const std::lock_guard lock(log_mutex_);
    elapsed_s_ = ToSeconds(elapsed);
  }
  if (input.type() == LegStart::kTypeName) {
    scenery_.StartLeg();
    score_.EndLeg();
  }
  now_ = input.time();
  const auto* frame = input.As<Frame>();
  if (frame != nullptr) scenery_.AddFrame(*frame);
  if (truth_ == nullptr) return;
  truth_now_ = truth_->At(now_);
  scenery_.SetTruth(truth_now_, frame != nullptr);
  for (const Value& value : truth_now_) {
    if (frame != nullptr || value.type() == RobotPose::kTypeName) score_.AddTruth(value);
  }
}

// Where there is only one that a pose could be about, its subject may be left out.
std::string Watcher::SubjectOf(const Value& value) const {
  const std::vector<std::string>* names = nullptr;
  if (value.type() == PartPose::kTypeName) names = &subjects_.parts;
  if (value.type() == CameraPose::kTypeName) names = &subjects_.cameras;
  if (value.type() == RobotPose::kTypeName) names = &subjects_.robots;
  const bool is_implied = value.subject().empty() && names != nullptr && names->size() == 1;
  return is_implied ? names->front() : value.subject();
}

void Watcher::Add(const Value& value, bool counts) {
  const std::string subject = SubjectOf(value);
  if (counts) score_.AddEstimate(value, subject);
  if (const auto* event = value.As<Event>()) {
    if (counts) Log({.kind = event->kind, .subject = subject, .message = event->message});
  } else if (const auto* screen = value.As<Screen>()) {
    screen_ = *screen;
  } else if (const auto* number = value.As<Number>()) {
    charts_.Add({.title = fmt::format("{}.{}", value.source(), subject), .rank = kNumber}, subject,
                {}, elapsed_s_, number->value);
  } else {
    std::optional<Pose> true_pose;
    if (truth_ != nullptr && PoseOf(value)) {
      true_pose = value.time() == now_ ? FindPose(truth_now_, value.type(), subject)
                                       : FindPose(truth_->At(value.time()), value.type(), subject);
    }
    scenery_.Add(value, subject, counts, true_pose);
    if (true_pose) ChartError(value, subject, counts, *true_pose);
  }
}

void Watcher::ChartError(const Value& value, const std::string& subject, bool counts,
                         const Pose& true_pose) {
  const Pose pose = PoseOf(value)->pose;
  if (value.type() == PartPose::kTypeName) {
    const int part = knowledge_.FindPart(subject);
    if (part < 0) return;
    const Symmetry& symmetry = symmetries_[part];
    const Pose nearest = symmetry.Nearest(pose, true_pose);
    const std::string name = counts ? subject : fmt::format("{} ({})", subject, value.source());
    const std::optional<Rgb> colour = counts ? std::optional(part_colours_[part]) : std::nullopt;
    charts_.Add({.title = "Position error", .unit = "mm", .rank = kPosition}, name, colour,
                elapsed_s_,
                1e3 * (nearest * symmetry.centre() - true_pose * symmetry.centre()).norm());
    charts_.Add({.title = "Rotation error", .unit = "°", .rank = kRotation}, name, colour,
                elapsed_s_, ToDegrees(AngleBetween(nearest, true_pose)));
    return;
  }
  const bool is_robot = value.type() == RobotPose::kTypeName;
  const bool is_one_of_many = (is_robot ? subjects_.robots : subjects_.cameras).size() > 1;
  const std::string name =
      is_one_of_many ? fmt::format("{} ({})", subject, value.source()) : value.source();
  const Pose placed = scenery_.SceneFromWorld(value.source()) * pose;
  const Rgb colour = scenery_.PathColour(value, subject);
  const std::string mover = is_robot ? "Robot" : "Camera";
  charts_.Add({.title = mover + " position error", .unit = "m", .rank = kPosition}, name, colour,
              elapsed_s_, (placed.translation() - true_pose.translation()).norm());
  charts_.Add({.title = mover + " rotation error", .unit = "°", .rank = kRotation}, name, colour,
              elapsed_s_, ToDegrees(AngleBetween(placed, true_pose)));
}

void Watcher::EndStep(const Value& input, const Pipeline& pipeline) {
  if (const auto* frame = input.As<Frame>()) {
    scenery_.PlaceCamera(frame->camera);
    if (frame->camera == devices_.cameras.front().name) ChartTime(pipeline);
  } else if (devices_.cameras.empty() && elapsed_s_ >= charted_at_s_ + kSliceS) {
    ChartTime(pipeline);
  }
}

void Watcher::ChartTime(const Pipeline& pipeline) {
  charted_at_s_ = elapsed_s_;
  const Charts::Heading heading =
      devices_.cameras.empty()
          ? Charts::Heading{"Time per 0.1 s", "ms", 1e3 * kSliceS, kTime}
          : Charts::Heading{"Time per frame", "ms", 1e3 / devices_.cameras.front().rate_hz, kTime};
  const std::vector<Time> spent = pipeline.TimeSpent();
  const Time total = std::reduce(spent.begin(), spent.end()) -
                     std::reduce(time_charted_.begin(), time_charted_.end());
  if (spent.size() > 1) charts_.Add(heading, "all", kTotal, elapsed_s_, 1e3 * ToSeconds(total));
  for (std::size_t i = 0; i < spent.size(); ++i) {
    charts_.Add(heading, scenario_.pipeline[i].name, SeriesColour(i), elapsed_s_,
                1e3 * ToSeconds(spent[i] - time_charted_[i]));
  }
  time_charted_ = spent;
}

void Watcher::AddWarning(std::string_view message) {
  Log({.kind = "warning", .message = std::string(message)});
}

void Watcher::Log(LogEntry entry) {
  const std::lock_guard lock(log_mutex_);
  entry.time_s = elapsed_s_;
  log_.push_back(std::move(entry));
  if (log_.size() > kMaxLogEntries) log_.pop_front();
}

void Watcher::Judge(Metrics timing) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  judgements_ = score_.Judge(truth_, std::move(timing));
  const Clock::time_point end = Clock::now();
  next_judgement_ =
      end + std::max<Clock::duration>(std::chrono::milliseconds(500), 30 * (end - start));
}

Snapshot Watcher::Take(Time elapsed) {
  Snapshot snapshot{
      .elapsed = elapsed, .charts = charts_.Take(), .expectations = judgements_, .screen = screen_};
  scenery_.Fill(snapshot);
  const std::lock_guard lock(log_mutex_);
  snapshot.log.assign(log_.begin(), log_.end());
  return snapshot;
}

}  // namespace skopos::runner
