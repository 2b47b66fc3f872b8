#include "outside/given_truth.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "outside/recorded_truth.hpp"
#include "outside/result_files.hpp"
#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

// A robot's log may be a table too, but its columns have other names.
bool IsTumFile(const fs::path& path) {
  constexpr std::array kExtensions = {".txt", ".tum", ".csv", ".tsv"};
  const std::string extension = detail::ToLower(path.extension().string());
  if (!fs::is_regular_file(path) || std::ranges::count(kExtensions, extension) == 0) return false;
  detail::TableReader table(path);
  const bool is_log = extension == ".csv" && !table.headers().empty() && !table.FindColumn("qw");
  return !is_log;
}

std::vector<std::string> Contents(const Results& results) {
  std::vector<std::string> names;
  for (const auto& [file, path] : PathsByFile(results)) names.push_back(file + ".txt");
  if (results.events) names.emplace_back("events.csv");
  if (results.calibration) names.emplace_back("calibration.yaml");
  return names;
}

std::string Span(const detail::Trajectory& path) {
  return fmt::format("{:.1f} to {:.1f} s", ToSeconds(path.poses().front().time),
                     ToSeconds(path.poses().back().time));
}

void CheckComparable(const Results& estimate, const Results& truth) {
  const std::vector<std::string> ours = Contents(estimate);
  const std::vector<std::string> theirs = Contents(truth);
  if (std::ranges::find_first_of(ours, theirs) == ours.end()) {
    throw InputError(
        fmt::format("nothing can be compared: the results have {}, and the truth has {}",
                    ours.empty() ? "only numbers" : detail::Join(ours, ", "),
                    theirs.empty() ? "none of these" : detail::Join(theirs, ", ")));
  }
  const auto true_paths = PathsByFile(truth);
  for (const auto& [file, path] : PathsByFile(estimate)) {
    if (path->empty()) continue;
    if (!true_paths.contains(file) || true_paths.at(file)->empty()) {
      Warn(fmt::format("the truth has no {}.txt, so that is not scored", file));
    } else if (const detail::Trajectory& other = *true_paths.at(file);
               path->poses().front().time > other.poses().back().time ||
               path->poses().back().time < other.poses().front().time) {
      Warn(
          fmt::format("{}.txt runs from {}, and its truth from {}; if the clocks differ, add "
                      "--fit=clock",
                      file, Span(*path), Span(other)));
    }
  }
}

// Returns false for a recording.
bool CopyTruthFiles(const fs::path& source, const Results& estimate, const fs::path& copy) {
  if (IsTumFile(source)) {
    detail::Trajectory::Load(source);  // So that an error names the user's file.
    const auto paths = PathsByFile(estimate);
    if (paths.size() != 1) {
      throw InputError(fmt::format("{} holds one path, and the results {}; give a truth folder",
                                   source.string(), paths.size()));
    }
    CopyWritable(source, copy / (paths.begin()->first + ".txt"));
    return true;
  }
  // A TUM folder may have parts/ too.
  const bool has_images = fs::exists(source / "rgb.txt") || fs::exists(source / "depth.txt");
  if (!fs::is_directory(source) || has_images || Results::Load(source).empty()) return false;
  CopyResultFiles(source, copy);
  return true;
}

}  // namespace

Offsets WriteTruth(const fs::path& source, const Results& estimate, const FitChoice& fit,
                   const fs::path& folder, Scenario& scenario, Gallery& gallery) {
  const auto fit_to = [&](const fs::path& truth) {
    return Offsets(estimate, Results::Load(truth), scenario.knowledge, fit);
  };
  Offsets offsets;
  if (CopyTruthFiles(source, estimate, folder / "truth")) {
    if (fit.Any()) offsets = fit_to(folder / "truth");
  } else {
    if (fit.Any()) {
      WriteDenseTruth(*recording::Open(source, scenario.recording), estimate, folder / "dense");
      offsets = fit_to(folder / "dense" / "truth");
    }
    const std::unique_ptr<Rig> recording = recording::Open(source, scenario.recording);
    WriteRecordedTruth(*recording, estimate, offsets.clock(), scenario.knowledge, folder, gallery);
    scenario.knowledge.Adopt(recording->givens());
  }
  if (fit.Any()) offsets.Apply(folder / "truth");
  CheckComparable(estimate, Results::Load(folder / "truth"));
  return offsets;
}

std::string GuessFile(const fs::path& estimates, const fs::path& source) {
  const Results truth = fs::is_directory(source) ? Results::Load(source) : Results();
  std::vector<std::string> subjects;
  for (const auto& [file, path] : PathsByFile(truth)) subjects.push_back(fs::path(file).filename());
  const std::string name = estimates.stem();
  if (name == "robot" || std::ranges::count(subjects, name) > 0) return FileOfSubject(name);
  if (subjects.size() > 1) {
    throw InputError(fmt::format("say with --as what {} follows: {}", estimates.string(),
                                 detail::Join(subjects, ", ")));
  }
  return FileOfSubject(subjects.empty() ? "camera" : subjects.front());
}

}  // namespace skopos::runner
