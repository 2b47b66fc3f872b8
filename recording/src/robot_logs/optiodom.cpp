#include "robot_logs/optiodom.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "paths.hpp"
#include "robot_logs/robot_log.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kMetadataSuffix = "_metadata.csv";
constexpr std::string_view kRunMark = "_run-";
constexpr int kMaxDepth = 8;
constexpr std::size_t kMaxFolders = 10'000;

std::string LowerName(const fs::path& file) { return detail::ToLower(file.filename().string()); }

// The metadata file's name for `ID_run-NN.csv`, but not for the raw `ID_run-NN_odo.csv` beside it.
std::optional<std::string> MetadataNameOf(const fs::path& run) {
  const std::string stem = LowerName(run.stem());
  const std::size_t mark = stem.rfind(kRunMark);
  if (LowerExtension(run) != ".csv" || mark == std::string::npos) return std::nullopt;
  if (!detail::ParseInteger(stem.substr(mark + kRunMark.size()))) return std::nullopt;
  return stem.substr(0, mark).append(kMetadataSuffix);
}

struct Set {
  fs::path metadata;
  std::vector<fs::path> runs;
};

void FindSets(const fs::path& folder, int depth, std::set<fs::path>& seen, std::vector<Set>& sets) {
  if (!fs::is_directory(folder) || !seen.insert(fs::canonical(folder)).second) return;
  if (seen.size() > kMaxFolders) {
    throw InputError(fmt::format("gave up looking for OptiOdom sets at {}, after {} folders",
                                 folder.string(), kMaxFolders));
  }
  const std::vector<fs::path> entries = ListFolder(folder);
  std::map<std::string, std::vector<fs::path>> runs;
  for (const fs::path& entry : entries) {
    if (const std::optional<std::string> name = MetadataNameOf(entry)) runs[*name].push_back(entry);
  }
  for (const fs::path& entry : entries) {
    if (LowerName(entry).ends_with(kMetadataSuffix))
      sets.push_back({entry, runs[LowerName(entry)]});
    if (depth < kMaxDepth) FindSets(entry, depth + 1, seen, sets);
  }
}

std::vector<Set> FindSets(const fs::path& path) {
  std::vector<Set> sets;
  if (fs::is_directory(path)) {
    std::set<fs::path> seen;
    FindSets(path, 0, seen, sets);
  } else if (const std::optional<std::string> name = MetadataNameOf(path)) {
    if (const auto file = FindEntry(fs::absolute(path).parent_path(), *name)) {
      sets.push_back({*file, {path}});
    }
  }
  return sets;
}

// Rows of `key,value,...`.
class Metadata {
 public:
  explicit Metadata(const fs::path& file) : file_(file) {
    detail::TableReader table(file);
    rows_ = table.headers();
    while (table.Next()) {
      std::vector<std::string>& row = rows_.emplace_back();
      for (std::size_t i = 0; i < table.size(); ++i) row.push_back(detail::ToLower(table.Text(i)));
    }
  }

  std::string Text(std::string_view key, std::size_t index = 0) const {
    for (const std::vector<std::string>& row : rows_) {
      if (row.front() == detail::ToLower(key) && index + 1 < row.size()) return row[index + 1];
    }
    return {};
  }

  double Positive(std::string_view key, double max, std::size_t index = 0) const {
    std::string text = Text(key, index);
    if (text.empty()) {
      throw InputError(fmt::format("{} has no row '{}' with {}", file_.string(), key,
                                   index == 0 ? "a value" : "two values"));
    }
    std::ranges::replace(text, ',', '.');
    const std::optional<double> number = detail::ParseNumber(text);
    if (number && *number > 0 && *number <= max) return *number;
    throw InputError(
        fmt::format("{}: value {} of the row '{}' must be above 0 and at most {}, not {}",
                    file_.string(), index + 1, key, max, detail::Quote(text)));
  }

 private:
  fs::path file_;
  std::vector<std::vector<std::string>> rows_;
};

LegStart ReadGeometry(const Metadata& metadata) {
  constexpr double kMaxSizeM = 5;
  LegStart start;
  start.wheels = {
      .wheel_separation_m = metadata.Positive("Li", kMaxSizeM),
      .left_wheel_diameter_m = metadata.Positive("Di", kMaxSizeM, 1),
      .right_wheel_diameter_m = metadata.Positive("Di", kMaxSizeM, 0),
      .ticks_per_turn = metadata.Positive("ngear", 1e4) * metadata.Positive("encRes", 1e7)};
  if (!metadata.Text("L").empty()) start.square_side_m = metadata.Positive("L", 100);
  return start;
}

// Such as "square/231220200029/run-01".
std::string LegName(const fs::path& root, const fs::path& run) {
  const std::string stem = run.stem().string();
  const std::size_t mark = detail::ToLower(stem).rfind(kRunMark);
  fs::path name = run == root ? "" : run.lexically_relative(root).parent_path();
  if (name.filename() != stem.substr(0, mark)) name /= stem.substr(0, mark);
  return name / stem.substr(mark + 1);
}

RobotLog::Leg ReadRun(const fs::path& file, LegStart start, LogFaults& faults) {
  RobotLog::Leg leg{.samples = {{.data = std::move(start)}}};
  detail::TableReader table(file);
  RowClock clock(table, faults);
  WheelTicks ticks;
  while (table.Next()) {
    if (table.size() < 4 || table.size() > 6) {
      table.ExpectColumns(6, "time, x, y, heading, right ticks, left ticks");
    }
    const auto time = SecondsOrMissing(table, 0);
    const auto x = Reading(table, 1);
    const auto y = Reading(table, 2);
    const auto heading = Reading(table, 3);
    const auto right = Reading(table, 4);
    const auto left = Reading(table, 5);
    if (!(time && x && y && heading && right && left)) {
      faults.Count(LogFaults::kMissingValue, file, table.line());
    }
    // The wheels turned even if the row's time is of no use.
    ticks.right += right.value_or(0);
    ticks.left += left.value_or(0);
    if (!time || !clock.Advance(*time)) continue;
    leg.samples.push_back({.time = *time, .data = ticks});
    if (x && y && heading) leg.AddMeasuredPose(*time, MakePlanarPose(*x, *y, *heading));
  }
  if (leg.samples.size() == 1) throw InputError(fmt::format("{} has no rows", file.string()));
  leg.samples[0].time = leg.samples[1].time;
  clock.CountGaps();
  return leg;
}

}  // namespace

bool IsOptiOdom(const fs::path& path) { return !FindSets(path).empty(); }

std::unique_ptr<Rig> OpenOptiOdom(const fs::path& path, const Options& /*options*/) {
  RobotLog log{.givens = {Map{.starts = {{.name = BaseDevice().name}}}}};
  for (const Set& set : FindSets(path)) {
    const Metadata metadata(set.metadata);
    if (const std::string type = metadata.Text("type"); !type.empty() && type != "diff") {
      log.faults.Count("sets of another drive than a differential one, left out", set.metadata);
      continue;
    }
    const auto stated_runs = detail::ParseNumber(metadata.Text("N")).value_or(1);
    if (fs::is_directory(path) && static_cast<double>(set.runs.size()) < stated_runs) {
      log.faults.Count("sets with fewer run files than they state", set.metadata);
    }
    for (const fs::path& run : set.runs) {
      LegStart start = ReadGeometry(metadata);
      start.name = LegName(path, run);
      if (!log.wheels) log.wheels = start.wheels;
      log.legs.push_back(ReadRun(run, std::move(start), log.faults));
    }
  }
  if (log.legs.empty()) {
    throw InputError(fmt::format("{} has no ID_run-NN.csv of a differential drive; {}",
                                 path.string(), detail::Join(log.faults.Summary(), "; ")));
  }
  return Play(std::move(log));
}

}  // namespace skopos::recording
