#include "compare/grouping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "experiments/labels.hpp"
#include "experiments/results_file.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxCells = 200'000;

RunTable LoadRun(const fs::path& file) {
  const RunRecord record = RunRecord::Load(file);
  const auto source = record.provenance.find("source");
  const bool is_replay = source != record.provenance.end() && source->second.starts_with('/');
  RunTable table{.keys = {"scenario", "replay"},
                 .settings = {{record.scenario, is_replay ? source->second : ""}}};
  RunStatus status = record.Passed() ? RunStatus::kOk : RunStatus::kMissed;
  if (record.ending != RunRecord::Ending::kComplete) status = RunStatus::kError;
  table.Add({1, 0, record.seed, status, record.failure}, record);
  return table;
}

RunTable LoadTable(const fs::path& path) {
  if (!fs::exists(path)) throw InputError(fmt::format("there is no {}", path.string()));
  if (!fs::is_directory(path))
    return path.extension() == ".json" ? LoadRun(path) : LoadResults(path);
  if (fs::exists(path / "results.csv")) return LoadResults(path / "results.csv");
  if (fs::exists(path / "metrics.json")) return LoadRun(path / "metrics.json");
  throw InputError(fmt::format(
      "{} has neither a run's metrics.json nor a sweep's results.csv{}", path.string(),
      fs::exists(path / "sweep.yaml") ? "; `skopos sweep FOLDER` finishes the sweep" : ""));
}

// Paths differ between checkouts, so scenarios and recordings are matched by their last steps.
void ShortenPaths(const std::string& name, std::vector<Source>& sources) {
  for (const std::size_t key : {0, 1}) {
    std::vector<std::string*> places;
    std::vector<std::string> paths;
    for (Source& source : sources) {
      if (source.name != name) continue;
      for (std::vector<std::string>& setting : source.table.settings) {
        places.push_back(&setting[key]);
        paths.push_back(setting[key]);
      }
    }
    paths = ShortNames(paths);
    for (std::size_t i = 0; i < paths.size(); ++i) *places[i] = paths[i];
  }
}

// Its place in a list of distinct words, to which it is added if it is new.
class Places {
 public:
  std::size_t Of(const std::string& word) {
    const auto [place, is_new] = places_.emplace(word, words_.size());
    if (is_new) words_.push_back(word);
    return place->second;
  }

  const std::vector<std::string>& words() const { return words_; }

 private:
  std::map<std::string, std::size_t> places_;
  std::vector<std::string> words_;
};

const std::string& ValueIn(const RunTable& table, std::size_t setting, const std::string& key) {
  static const std::string kNone;
  const auto found = std::ranges::find(table.keys, key);
  return found != table.keys.end() ? table.settings[setting][found - table.keys.begin()] : kNone;
}

struct Roles {
  std::vector<std::string> method_keys;
  std::vector<std::string> sequence_keys;
};

std::size_t CountNamesThatVary(const std::vector<Source>& sources, const std::string& key) {
  std::map<std::string, std::set<std::string>> values;
  for (const auto& [name, table] : sources) {
    for (std::size_t setting = 0; setting < table.settings.size(); ++setting)
      values[name].insert(ValueIn(table, setting, key));
  }
  return std::ranges::count_if(values, [](const auto& entry) { return entry.second.size() > 1; });
}

Roles CastRoles(const std::vector<Source>& sources, std::size_t names,
                const std::vector<std::string>& by) {
  Places keys;
  for (const Source& source : sources) {
    for (const std::string& key : source.table.keys) keys.Of(key);
  }
  for (const std::string& key : by) {
    if (std::ranges::count(keys.words(), key) > 0) continue;
    throw InputError(fmt::format("--by: nothing here varies {}; {}", detail::Quote(key),
                                 detail::Suggest(key, keys.words())));
  }
  Roles roles{.method_keys = by};
  for (const std::string& key : keys.words()) {
    const std::size_t varying = CountNamesThatVary(sources, key);
    if (varying == 0 || std::ranges::count(by, key) > 0) continue;
    const bool is_method = by.empty() && !IsPathKey(key) && (names == 1 || varying < names);
    (is_method ? roles.method_keys : roles.sequence_keys).push_back(key);
  }
  if (names == 1 && roles.method_keys.empty() && std::erase(roles.sequence_keys, "scenario") > 0)
    roles.method_keys = {"scenario"};
  return roles;
}

std::string LabelOf(const RunTable& table, std::size_t setting,
                    const std::vector<std::string>& keys, const std::string& start) {
  std::vector<std::string> pieces = {start};
  for (const std::string& key : keys) {
    const std::string& value = ValueIn(table, setting, key);
    if (!value.empty()) pieces.push_back(ValueLabel(KeyLabel(key, keys), value));
  }
  std::erase(pieces, "");
  return detail::Join(pieces, ", ");
}

// What to call the only sequence: its recording or scenario, if the sources agree on one.
std::string CommonSequence(const std::vector<Source>& sources) {
  for (const std::size_t key : {1, 0}) {
    std::set<std::string> values;
    for (const Source& source : sources) {
      for (const std::vector<std::string>& setting : source.table.settings)
        values.insert(setting[key]);
    }
    if (values.size() == 1 && !values.begin()->empty()) return *values.begin();
  }
  return "all";
}

void Append(const RunTable& from, RunTable& to) {
  const std::size_t start = to.rows.size();
  to.rows.insert(to.rows.end(), from.rows.begin(), from.rows.end());
  for (const auto& [name, column] : from.metrics) {
    RunTable::Column& joined = to.metrics[name];
    for (std::size_t row = 0; row < column.values.size(); ++row)
      joined.Set(start + row, column.values[row]);
  }
  for (const auto& [name, judged] : from.judged) to.judged[name].expectation = judged.expectation;
  for (std::size_t row = 0; row < from.rows.size(); ++row) {
    const RunStatus status = from.rows[row].status;
    to.metrics[Grouping::kCompleted].Set(start + row, IsComplete(status) ? 1 : 0);
    if (!from.judged.empty())
      to.metrics[Grouping::kPassed].Set(start + row, status == RunStatus::kOk ? 1 : 0);
  }
}

}  // namespace

std::vector<Source> LoadSources(const std::vector<std::string>& words) {
  std::vector<Source> sources;
  std::vector<std::string> paths;
  for (const std::string& word : words) {
    const std::size_t equals = fs::exists(word) ? std::string::npos : word.find('=');
    const bool is_named = equals != std::string::npos;
    const fs::path path = is_named ? word.substr(equals + 1) : word;
    sources.push_back({is_named ? word.substr(0, equals) : "", LoadTable(path)});
    if (sources.back().table.rows.empty())
      throw InputError(fmt::format("{} holds no runs yet", path.string()));
    const fs::path whole = fs::absolute(path).lexically_normal();
    paths.push_back(whole.filename() == "results.csv" ? whole.parent_path() : whole);
  }
  paths = ShortNames(paths);
  std::map<std::string, int> uses;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!sources[i].name.empty()) continue;
    const int use = ++uses[paths[i]];
    sources[i].name = use == 1 ? paths[i] : fmt::format("{} ({})", paths[i], use);
  }
  return sources;
}

Grouping Group(std::vector<Source> sources, const std::vector<std::string>& by) {
  Places names;
  for (const Source& source : sources) names.Of(source.name);
  for (const std::string& name : names.words()) ShortenPaths(name, sources);
  const Roles roles = CastRoles(sources, names.words().size(), by);
  const bool shows_name = names.words().size() > 1 || roles.method_keys.empty();
  const std::string only_sequence = roles.sequence_keys.empty() ? CommonSequence(sources) : "";

  Grouping grouping;
  Places methods;
  Places sequences;
  std::map<std::pair<std::size_t, std::size_t>, Grouping::Runs> cells;
  for (const auto& [name, table] : sources) {
    std::size_t place = grouping.table.rows.size();
    for (const RunTable::Row& row : table.rows) {
      const std::string method =
          LabelOf(table, row.setting, roles.method_keys, shows_name ? name : "");
      const std::string sequence = LabelOf(table, row.setting, roles.sequence_keys, only_sequence);
      if (cells[{methods.Of(method), sequences.Of(sequence)}].emplace(row.seed, place++).second)
        continue;
      throw InputError(
          fmt::format("{} has two runs of {} with seed {}; give their folders different names",
                      detail::Quote(method), detail::Quote(sequence), row.seed));
    }
    Append(table, grouping.table);
  }
  grouping.methods = methods.words();
  grouping.sequences = sequences.words();
  if (grouping.methods.size() * grouping.sequences.size() > kMaxCells)
    throw InputError(fmt::format("the limit is {} pairs of a method and a sequence", kMaxCells));
  grouping.runs.assign(grouping.methods.size(),
                       std::vector<Grouping::Runs>(grouping.sequences.size()));
  for (auto& [cell, runs] : cells) grouping.runs[cell.first][cell.second] = std::move(runs);
  return grouping;
}

}  // namespace skopos::runner
