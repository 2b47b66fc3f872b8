#include "outside/offsets.hpp"

#include <fmt/format.h>

#include "outside/clock_fit.hpp"
#include "outside/result_files.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxFittedPoses = 5000;
constexpr std::string_view kPartsFolder = "parts/";

std::string KindOf(const std::string& file) {
  if (file.starts_with(kPartsFolder)) return "parts";
  return file == "camera" ? "camera" : "robot";
}

Symmetry SymmetryOf(const std::string& file, const Knowledge& knowledge) {
  const int part =
      KindOf(file) == "parts" ? knowledge.FindPart(file.substr(kPartsFolder.size())) : -1;
  if (part < 0) return {};
  return Symmetry(knowledge.parts[part].shape, knowledge.parts[part].symmetry);
}

Pose OrIdentity(const std::map<std::string, Pose>& poses, const std::string& name) {
  return poses.contains(name) ? poses.at(name) : Pose::Identity();
}

// As a scenario writes a pose.
std::string FormatPose(const Pose& pose) {
  std::vector<std::string> numbers =
      detail::Split(detail::Trim(detail::FormatTumLine(Time(), pose)), ' ');
  numbers.erase(numbers.begin());
  return fmt::format("[{}]", detail::Join(numbers, ", "));
}

[[noreturn]] void RefuseFit(const FitChoice& choice) {
  throw InputError(fmt::format("--fit: too few estimated poses have a true pose at their time{}",
                               choice.clock ? "" : "; if the clocks differ, fit the clock too"));
}

}  // namespace

Offsets::Offsets(const Results& estimate, const Results& truth, const Knowledge& knowledge,
                 const FitChoice& choice)
    : choice_(choice) {
  if (truth.legs.size() > 1) throw InputError("--fit: each leg of this truth has its own clock");
  const auto true_paths = PathsByFile(truth);
  std::map<std::string, std::vector<std::string>> files_by_kind;
  std::map<std::string, std::vector<PathPair>> paths_by_kind;
  for (const auto& [file, path] : PathsByFile(estimate)) {
    if (path->empty() || !true_paths.contains(file) || true_paths.at(file)->empty()) continue;
    files_by_kind[KindOf(file)].push_back(file);
    paths_by_kind[KindOf(file)].push_back({path, true_paths.at(file), SymmetryOf(file, knowledge)});
  }
  if (paths_by_kind.empty()) throw InputError("--fit: no path is both estimated and in the truth");

  if (choice.clock) {
    std::vector<std::vector<PathPair>> groups;
    groups.reserve(paths_by_kind.size());
    for (const auto& [kind, paths] : paths_by_kind) groups.push_back(paths);
    const std::optional<Time> offset = FitClock(groups, choice);
    if (!offset) RefuseFit(choice);
    clock_ = std::chrono::round<std::chrono::microseconds>(*offset);
  }
  for (const auto& [kind, paths] : paths_by_kind) {
    const std::optional<FrameFit> fit = FitFrames(paths, clock_, choice, kMaxFittedPoses);
    if (!fit) RefuseFit(choice);
    if (choice.frame) ours_from_truth_[kind] = fit->ours_from_truth;
    for (std::size_t i = 0; choice.body && i < paths.size(); ++i) {
      marker_from_body_[files_by_kind[kind][i]] = fit->marker_from_body[i];
    }
  }
}

void Offsets::Apply(const std::filesystem::path& truth_folder) const {
  const Results truth = Results::Load(truth_folder);
  for (const auto& [file, path] : PathsByFile(truth)) {
    const Pose ours_from_truth = OrIdentity(ours_from_truth_, KindOf(file));
    const Pose marker_from_body = OrIdentity(marker_from_body_, file);
    std::string lines;
    for (const detail::TimedPose& at : path->poses()) {
      lines +=
          detail::FormatTumLine(at.time - clock_, ours_from_truth * at.pose * marker_from_body);
    }
    detail::WriteFile(truth_folder / (file + ".txt"), lines);
  }
  if (!truth.events) return;
  std::string rows = "time,kind,subject\n";
  for (const EventRow& event : *truth.events) {
    rows += fmt::format("{},{},{}\n", detail::FormatTime(event.time - clock_),
                        detail::CsvText(event.kind), detail::CsvText(event.subject));
  }
  detail::WriteFile(truth_folder / "events.csv", rows);
}

std::map<std::string, std::string> Offsets::Describe() const {
  std::map<std::string, std::string> facts;
  if (choice_.clock) facts["fit.clock_offset_s"] = detail::FormatTime(clock_);
  for (const auto& [kind, pose] : ours_from_truth_) {
    facts[fmt::format("fit.{}.estimate_from_truth", kind)] = FormatPose(pose);
  }
  for (const auto& [file, pose] : marker_from_body_) {
    facts[fmt::format("fit.{}.marker_from_body", detail::Join(detail::Split(file, '/'), "."))] =
        FormatPose(pose);
  }
  return facts;
}

}  // namespace skopos::runner
