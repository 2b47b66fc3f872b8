#include "skopos/runner/detail/score_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "folder/conclude.hpp"
#include "folder/run_folder.hpp"
#include "outside/offsets.hpp"
#include "outside/recorded_truth.hpp"
#include "outside/result_files.hpp"
#include "outside/shelf.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr const char* kScoredBy = "scored_by";  // Keys of the provenance.
constexpr const char* kTruthFrom = "truth_from";

// All is put together here first, so that bad input changes nothing of the user's.
class Scratch {
 public:
  Scratch() {
    std::string pattern = fs::temp_directory_path() / "skopos-score-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
    path_ = pattern;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  const fs::path& path() const { return path_; }
  fs::path operator/(const fs::path& name) const { return path_ / name; }

 private:
  fs::path path_;
};

bool IsWithin(const fs::path& path, const fs::path& folder) {
  const fs::path relative =
      fs::weakly_canonical(path).lexically_relative(fs::weakly_canonical(folder));
  return !relative.empty() && *relative.begin() != "..";
}

bool IsSame(const fs::path& a, const fs::path& b) {
  std::error_code absent;
  return fs::equivalent(a, b, absent);
}

bool IsTumFile(const fs::path& path) {
  if (!fs::is_regular_file(path)) return false;
  const std::string extension = detail::ToLower(path.extension().string());
  return extension == ".txt" || extension == ".tum" || extension == ".csv" || extension == ".tsv";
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

class Scoring {
 public:
  explicit Scoring(const ScoreRequest& request)
      : request_(request),
        run_(request.results),
        has_estimate_folder_(fs::is_directory(run_ / "estimate")),
        is_in_place_(has_estimate_folder_ && (!request.out || IsSame(*request.out, run_))),
        truth_source_(request.truth.value_or(run_)) {
    if (fs::is_directory(truth_source_ / "truth")) truth_source_ /= "truth";
    ReadEstimate();
    ReadRecord();
    ReadScenario();
  }

  ScoredRun Run() {
    Gallery gallery(scenario_.knowledge);
    std::vector<std::string> warnings;
    {
      const detail::WarningScope scope([&](std::string_view text) { warnings.emplace_back(text); });
      GatherTruth(gallery);
      CheckComparable(estimate_, Results::Load(scratch_ / "truth"));
    }
    RunRecord& record = scored_.record;
    for (const std::string& warning : warnings) {
      Warn(warning);
      record.warnings.push_back(warning);
    }
    scored_.folder = is_in_place_ ? CompleteInPlace() : MakeNewFolder();
    record.provenance[kScoredBy] = request_.command;
    Conclude(scored_.folder, scenario_, &gallery, record);
    return scored_;
  }

 private:
  void ReadEstimate() {
    if (!fs::exists(run_)) {
      throw InputError(fmt::format("there is no file or folder {}", run_.string()));
    }
    if (fs::is_directory(run_)) {
      if (request_.subject) throw InputError("--as names a single file; a folder names its own");
      const fs::path folder = has_estimate_folder_ ? run_ / "estimate" : run_;
      estimate_ = Results::Load(folder);
      if (!is_in_place_ && has_estimate_folder_)
        CopyWritable(folder, scratch_ / "run" / "estimate");
      if (!is_in_place_ && has_estimate_folder_)
        CopyWritable(run_ / "stages", scratch_ / "run" / "stages");
      if (!has_estimate_folder_) CopyResultFiles(folder, scratch_ / "run" / "estimate");
    } else {
      detail::Trajectory::Load(run_);  // So that an error names the user's file.
      const std::string file = FileOfSubject(request_.subject.value_or("camera"));
      CopyWritable(run_, scratch_ / "run" / "estimate" / (file + ".txt"));
      estimate_ = Results::Load(scratch_ / "run" / "estimate");
    }
    if (estimate_.empty()) {
      throw InputError(
          fmt::format("{} holds no results, such as estimate/camera.txt, estimate/robot.txt, "
                      "estimate/parts/NAME.txt or estimate/events.csv",
                      run_.string()));
    }
  }

  // A run of ours keeps what only running it could tell.
  void ReadRecord() {
    RunRecord& record = scored_.record;
    if (IsRunFolder(run_) && fs::exists(run_ / "metrics.json")) {
      earlier_ = RunRecord::Load(run_ / "metrics.json");
      record = {.metrics = earlier_->metrics,
                .timing = earlier_->timing,
                .provenance = earlier_->provenance};
      if (!earlier_->provenance.contains(kScoredBy)) record.warnings = earlier_->warnings;
      if (!earlier_->failure.empty()) record.warnings.push_back(earlier_->failure);
    }
    std::erase_if(record.metrics, [](const auto& metric) {
      return !metric.first.starts_with("devices.") && !metric.first.starts_with("no_truth.");
    });
    record.provenance.try_emplace("source", run_.string());
  }

  void ReadScenario() {
    const bool has_own = fs::is_regular_file(run_ / "scenario.yaml");
    const fs::path fallback = has_own ? run_ / "scenario.yaml" : scratch_ / "scenario.yaml";
    if (!has_own) detail::WriteFile(fallback, "description: Results from an outside program\n");
    scenario_ = LoadScenario(
        {.scenario = request_.scenario.value_or(fallback.string()), .sets = request_.sets});
    if (!request_.scenario)
      scenario_.name = earlier_ ? earlier_->scenario : fs::canonical(run_).stem().string();
    keeps_scenario_ = has_own && !request_.scenario && request_.sets.empty();
  }

  // Returns false for a recording.
  bool CopyTruthFiles() {
    const fs::path copy = scratch_ / "truth";
    if (IsTumFile(truth_source_)) {
      try {
        detail::Trajectory::Load(truth_source_);
      } catch (const InputError&) {
        if (truth_source_.extension() == ".csv") return false;  // A robot's log.
        throw;
      }
      const auto paths = PathsByFile(estimate_);
      if (paths.size() != 1) {
        throw InputError(fmt::format("{} holds one path, and the results {}; give a truth folder",
                                     truth_source_.string(), paths.size()));
      }
      CopyWritable(truth_source_, copy / (paths.begin()->first + ".txt"));
      return true;
    }
    // A TUM folder may have parts/ too.
    const bool has_images =
        fs::exists(truth_source_ / "rgb.txt") || fs::exists(truth_source_ / "depth.txt");
    if (!fs::is_directory(truth_source_) || has_images) return false;
    if (Results::Load(truth_source_).empty()) return false;
    CopyResultFiles(truth_source_, copy);
    return true;
  }

  void GatherTruth(Gallery& gallery) {
    if (!request_.truth && (IsSame(truth_source_, run_) || fs::is_empty(truth_source_))) {
      throw InputError(fmt::format(
          "{} has no truth/; name a truth folder or a recording with --truth", run_.string()));
    }
    const FitChoice& fit = request_.fit;
    const auto fit_to = [&](const fs::path& truth) {
      return Offsets(estimate_, Results::Load(truth), scenario_.knowledge, fit);
    };
    Offsets offsets;
    if (CopyTruthFiles()) {
      if (fit.Any()) offsets = fit_to(scratch_ / "truth");
    } else {
      const auto open = [&] { return recording::Open(truth_source_, scenario_.recording); };
      if (fit.Any()) {
        WriteDenseTruth(*open(), estimate_, scratch_ / "dense");
        offsets = fit_to(scratch_ / "dense" / "truth");
      }
      const std::unique_ptr<Rig> recording = open();
      WriteRecordedTruth(*recording, estimate_, offsets.clock(), scenario_.knowledge,
                         scratch_.path(), gallery);
      scenario_.knowledge.Adopt(recording->givens());
    }
    if (!IsSame(truth_source_, run_ / "truth") || fit.Any()) {
      std::erase_if(scored_.record.provenance,
                    [](const auto& fact) { return fact.first.starts_with("fit."); });
    }
    if (!fit.Any()) return;
    offsets.Apply(scratch_ / "truth");
    for (const auto& [name, value] : offsets.Describe()) {
      scored_.record.provenance[name] = value;
      scored_.notes.push_back(fmt::format("{}: {}", name, value));
    }
    if (fit.clock) scored_.record.metrics["fit.clock_offset_s"] = ToSeconds(offsets.clock());
  }

  void PlaceTruth(const fs::path& folder) {
    CopyWritable(scratch_ / "truth", folder / "truth");
    scored_.record.provenance[kTruthFrom] = fs::absolute(truth_source_);
  }

  // Only what an earlier scoring wrote is overwritten.
  fs::path CompleteInPlace() {
    const auto was = [&](const char* key) {
      return earlier_ && earlier_->provenance.contains(key);
    };
    const bool is_own_truth = IsWithin(truth_source_, run_ / "truth");
    Shelf shelf(run_);
    if (!IsSame(truth_source_, run_ / "truth") || request_.fit.Any()) {
      if (is_own_truth || !was(kTruthFrom)) shelf.Keep("truth");
      fs::remove_all(run_ / "truth");
      PlaceTruth(run_);
    }
    if (!was(kScoredBy)) {
      shelf.Keep("metrics.json");
      shelf.Keep("report.html");
    }
    if (!keeps_scenario_) {
      WriteScenarioFile(scratch_.path(), scenario_);
      const auto text = [](const fs::path& folder) {
        return detail::ReadBytes(folder / "scenario.yaml", 64 * detail::kMegabyte);
      };
      if (fs::exists(run_ / "scenario.yaml") && text(run_) != text(scratch_.path())) {
        shelf.Keep("scenario.yaml");
      }
      WriteScenarioFile(run_, scenario_);
    }
    if (!shelf.InWords().empty()) scored_.notes.push_back(shelf.InWords());
    return run_;
  }

  fs::path MakeNewFolder() {
    for (const fs::path& input : {run_, truth_source_}) {
      if (request_.out && IsWithin(input, *request_.out)) {
        throw InputError(
            fmt::format("--out {} holds {}, which would be lost; choose another folder",
                        request_.out->string(), input.string()));
      }
    }
    const fs::path folder = StartRunFolder(request_.out, scenario_);
    CopyWritable(scratch_ / "run", folder);
    PlaceTruth(folder);
    return folder;
  }

  const ScoreRequest& request_;
  Scratch scratch_;
  fs::path run_;
  bool has_estimate_folder_;
  bool is_in_place_;
  bool keeps_scenario_ = false;
  fs::path truth_source_;
  Results estimate_;
  std::optional<RunRecord> earlier_;
  Scenario scenario_;
  ScoredRun scored_;
};

}  // namespace

ScoredRun ScoreRun(const ScoreRequest& request) {
  try {
    return Scoring(request).Run();
  } catch (const fs::filesystem_error& error) {
    throw InputError(fmt::format("cannot use {}: {}; with --out the results are only read",
                                 error.path1().string(), error.code().message()));
  }
}

}  // namespace skopos::runner
