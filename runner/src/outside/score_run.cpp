#include "skopos/runner/detail/score_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "folder/conclude.hpp"
#include "folder/run_folder.hpp"
#include "folder/scratch_folder.hpp"
#include "outside/given_truth.hpp"
#include "outside/result_files.hpp"
#include "outside/shelf.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr const char* kScoredBy = "scored_by";  // Keys of the provenance.
constexpr const char* kTruthFrom = "truth_from";

bool IsWithin(const fs::path& path, const fs::path& folder) {
  const fs::path relative =
      fs::weakly_canonical(path).lexically_relative(fs::weakly_canonical(folder));
  return !relative.empty() && *relative.begin() != "..";
}

bool IsSame(const fs::path& a, const fs::path& b) {
  std::error_code absent;
  return fs::equivalent(a, b, absent);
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
      if (!has_estimate_folder_) {
        CopyResultFiles(folder, scratch_ / "run" / "estimate");
      } else if (!is_in_place_) {
        for (const char* name : {"estimate", "stages"})
          CopyWritable(run_ / name, scratch_ / "run" / name);
      }
    } else {
      detail::Trajectory::Load(run_);  // So that an error names the user's file.
      const std::string file =
          request_.subject ? FileOfSubject(*request_.subject) : GuessFile(run_, truth_source_);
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

  void GatherTruth(Gallery& gallery) {
    if (!request_.truth && (IsSame(truth_source_, run_) || fs::is_empty(truth_source_))) {
      throw InputError(fmt::format(
          "{} has no truth/; name a truth folder or a recording with --truth", run_.string()));
    }
    const Offsets offsets =
        WriteTruth(truth_source_, estimate_, request_.fit, scratch_.path(), scenario_, gallery);
    RunRecord& record = scored_.record;
    if (!KeepsTruth()) {
      std::erase_if(record.provenance,
                    [](const auto& fact) { return fact.first.starts_with("fit."); });
    }
    for (const auto& [name, value] : offsets.Describe()) {
      record.provenance[name] = value;
      scored_.notes.push_back(fmt::format("{}: {}", name, value));
    }
    if (request_.fit.clock) record.metrics["fit.clock_offset_s"] = ToSeconds(offsets.clock());
  }

  bool KeepsTruth() const { return IsSame(truth_source_, run_ / "truth") && !request_.fit.Any(); }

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
    if (!KeepsTruth()) {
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
  ScratchFolder scratch_;  // All is put together here first, so that bad input changes nothing.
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
