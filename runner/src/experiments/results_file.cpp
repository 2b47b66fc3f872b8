#include "experiments/results_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/csv_writer.hpp"
#include "scoring/statistics.hpp"
#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kExpect = "expect ";
constexpr std::string_view kMetric = " (metric)";  // After one that has the name of a varied key.

std::string_view JudgementWord(std::optional<double> met) {
  if (!met) return "";
  if (*met == RunTable::kNotJudged) return "not judged";
  return *met > 0 ? "met" : "missed";
}

// The first columns of both files, and the metrics of one.
class RunColumns {
 public:
  RunColumns(const RunTable& table, bool is_timing) : table_(table) {
    for (const auto& metric : table.metrics) {
      if (metric.first.starts_with(RunTable::kTiming) == is_timing) metrics_.push_back(&metric);
    }
  }

  void WriteHeader(CsvWriter& csv) const {
    csv.Text("run").Text("seed").Texts(table_.keys).Text("status");
    for (const auto* metric : metrics_) {
      const bool is_key = std::ranges::count(table_.keys, metric->first) > 0;
      csv.Text(metric->first + std::string(is_key ? kMetric : ""));
    }
  }

  void WriteRow(std::size_t place, CsvWriter& csv) const {
    const RunTable::Row& row = table_.rows[place];
    csv.Integer(row.number).Integer(row.seed).Texts(table_.settings[row.setting]);
    csv.Text(ToString(row.status));
    for (const auto* metric : metrics_) csv.Number(metric->second.At(place));
  }

 private:
  const RunTable& table_;
  std::vector<const std::pair<const std::string, RunTable::Column>*> metrics_;
};

// The varied keys stand between `seed` and `status`, and the scores after that.
class ResultsReader {
 public:
  explicit ResultsReader(const fs::path& file)
      : reader_(file), run_(Find("run")), seed_(Find("seed")), status_(Find("status")) {
    for (const std::string& name : reader_.last_header_as_written())
      names_.push_back(detail::FromCsvText(name));
    message_ = reader_.FindColumn("message").value_or(names_.size());
    end_ = std::min(message_, reader_.FindColumn("command").value_or(names_.size()));
    if (Find("scenario") != seed_ + 1 || Find("replay") != seed_ + 2 || status_ < seed_)
      Refuse("its columns are out of order");
  }

  RunTable Read() {
    RunTable table{.keys = {"scenario", "replay"}};
    for (std::size_t column = seed_ + 3; column < status_; ++column)
      table.keys.push_back(names_[column]);
    std::map<std::vector<std::string>, std::size_t> places;
    while (reader_.Next()) {
      std::vector<std::string> setting;
      for (std::size_t column = seed_ + 1; column < status_; ++column)
        setting.push_back(detail::FromCsvText(reader_.Text(column)));
      const auto [place, is_new] = places.emplace(setting, table.settings.size());
      if (is_new) table.settings.push_back(std::move(setting));
      const std::optional<RunStatus> status = ParseRunStatus(reader_.Text(status_));
      if (!status)
        reader_.Fail(fmt::format("{} is no status", detail::Quote(reader_.Text(status_))));
      table.rows.push_back({Integer(run_), place->second, Integer(seed_), *status,
                            detail::FromCsvText(reader_.Text(message_))});
      if (IsComplete(*status)) ReadScores(table);
    }
    return table;
  }

 private:
  [[noreturn]] void Refuse(std::string_view cause) const {
    throw InputError(
        fmt::format("{} is not the results of a sweep: {}", reader_.file().string(), cause));
  }

  std::size_t Find(std::string_view name) const {
    const std::optional<std::size_t> column = reader_.FindColumn(name);
    if (!column) Refuse(fmt::format("it has no column '{}'", name));
    return *column;
  }

  std::int64_t Integer(std::size_t column) const {
    const std::optional<std::int64_t> number = detail::ParseInteger(reader_.Text(column));
    if (!number) reader_.Fail(fmt::format("'{}' needs a whole number", names_[column]));
    return *number;
  }

  void ReadScores(RunTable& table) const {
    const std::size_t row = table.rows.size() - 1;
    for (std::size_t column = status_ + 1; column < end_; ++column) {
      std::string name = names_[column];
      if (reader_.Text(column).empty()) continue;
      if (!detail::ToLower(name).starts_with(kExpect)) {
        if (name.ends_with(kMetric)) name.resize(name.size() - kMetric.size());
        if (const std::optional<double> value = reader_.NumberOrMissing(column))
          table.metrics[name].Set(row, *value);
      } else if (const auto expectation = ParseExpectation(name.substr(kExpect.size()))) {
        RunTable::Judged& judged = table.judged[NameOf(*expectation)];
        judged.expectation = *expectation;
        for (const double met : {0.0, 1.0, RunTable::kNotJudged}) {
          if (JudgementWord(met) == detail::ToLower(reader_.Text(column))) judged.met.Set(row, met);
        }
      }
    }
  }

  detail::TableReader reader_;
  std::size_t run_;
  std::size_t seed_;
  std::size_t status_;
  std::size_t message_ = 0;
  std::size_t end_ = 0;
  std::vector<std::string> names_;
};

void AddTiming(const RunTable& timing, RunTable& table) {
  std::map<std::int64_t, std::size_t> places;
  for (std::size_t row = 0; row < timing.rows.size(); ++row) places[timing.rows[row].number] = row;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const auto place = places.find(table.rows[row].number);
    if (place == places.end() || timing.rows[place->second].seed != table.rows[row].seed) continue;
    for (const auto& [name, column] : timing.metrics) {
      if (const std::optional<double> value = column.At(place->second))
        table.metrics[name].Set(row, *value);
    }
  }
}

}  // namespace

void SaveResults(const RunTable& table, const std::function<std::string(std::int64_t)>& command_of,
                 const fs::path& folder) {
  const RunColumns times(table, true);
  const RunColumns scores(table, false);
  CsvWriter timing(folder / "timing.csv");
  CsvWriter results(folder / "results.csv");
  times.WriteHeader(timing);
  timing.EndRow();
  scores.WriteHeader(results);
  for (const auto& [name, judged] : table.judged) results.Text(std::string(kExpect) + name);
  results.Text("message").Text("command").EndRow();
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    times.WriteRow(row, timing);
    timing.EndRow();
    scores.WriteRow(row, results);
    for (const auto& [name, judged] : table.judged) results.Text(JudgementWord(judged.met.At(row)));
    results.Text(table.rows[row].message).Text(command_of(table.rows[row].number)).EndRow();
  }
  timing.Close();
  results.Close();
}

void SaveSummary(const RunTable& table, const fs::path& file) {
  CsvWriter csv(file);
  csv.Texts(table.keys).Texts({"metric", "runs", "mean", "low", "high", "median", "min", "max"});
  csv.EndRow();
  const std::vector<std::vector<std::size_t>> groups = table.RowsBySetting();
  for (std::size_t setting = 0; setting < groups.size(); ++setting) {
    for (const auto& [name, column] : table.metrics) {
      std::vector<double> values = Pick(column, groups[setting]);
      if (values.size() < 2) continue;
      const Estimate mean = EstimateMean(values, kUsualConfidence);
      std::ranges::sort(values);
      csv.Texts(table.settings[setting]).Text(name).Integer(std::ssize(values));
      csv.Interval(mean).Number(Quantile(values, 0.5));
      csv.Number(values.front()).Number(values.back()).EndRow();
    }
  }
  csv.Close();
}

RunTable LoadResults(const fs::path& file) {
  RunTable table = ResultsReader(file).Read();
  const fs::path timing = file.parent_path() / "timing.csv";
  if (file.filename() == "results.csv" && fs::exists(timing))
    AddTiming(ResultsReader(timing).Read(), table);
  return table;
}

}  // namespace skopos::runner
