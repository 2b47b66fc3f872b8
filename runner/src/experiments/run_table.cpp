#include "experiments/run_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <set>

#include "skopos/core/detail/text.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxWarnings = 5;
constexpr std::array<std::string_view, 5> kStatuses = {"ok", "missed", "error", "crashed",
                                                       "timeout"};

}  // namespace

std::string_view ToString(RunStatus status) {
  return kStatuses.at(static_cast<std::size_t>(status));
}

std::optional<RunStatus> ParseRunStatus(std::string_view word) {
  const auto* found = std::ranges::find(kStatuses, detail::ToLower(word));
  if (found == kStatuses.end()) return std::nullopt;
  return static_cast<RunStatus>(found - kStatuses.begin());
}

std::optional<double> RunTable::Column::At(std::size_t row) const {
  if (row >= values.size() || std::isnan(values[row])) return std::nullopt;
  return values[row];
}

void RunTable::Column::Set(std::size_t row, double value) {
  if (row >= values.size()) values.resize(row + 1, std::numeric_limits<double>::quiet_NaN());
  values[row] = value;
}

void RunTable::Add(Row row, const RunRecord& record) {
  const std::size_t place = rows.size();
  rows.push_back(std::move(row));
  if (!IsComplete(rows.back().status)) return;
  for (const std::string& warning : record.warnings) {
    if (warnings.size() < kMaxWarnings || warnings.contains(warning)) ++warnings[warning];
  }
  for (const auto& [name, value] : record.metrics) metrics[name].Set(place, value);
  for (const auto& [name, value] : record.timing)
    metrics[std::string(kTiming) + name].Set(place, value);
  for (const Judgement& judgement : record.expectations) {
    Judged& column = judged[NameOf(judgement.expectation)];
    column.expectation = judgement.expectation;
    const double met = judgement.status == Judgement::Status::kMet ? 1 : 0;
    column.met.Set(place, judgement.status == Judgement::Status::kNotJudged ? kNotJudged : met);
  }
}

std::vector<std::size_t> RunTable::VariedKeys() const {
  std::vector<std::size_t> varied;
  for (std::size_t key = 0; key < keys.size(); ++key) {
    const auto differs = [&](const auto& setting) { return setting[key] != settings.front()[key]; };
    if (std::ranges::any_of(settings, differs)) varied.push_back(key);
  }
  return varied;
}

std::vector<std::string> RunTable::ValuesOf(std::size_t key) const {
  std::set<std::string_view> seen;
  std::vector<std::string> values;
  for (const std::vector<std::string>& setting : settings) {
    if (seen.insert(setting[key]).second) values.push_back(setting[key]);
  }
  return values;
}

std::vector<std::vector<std::size_t>> RunTable::RowsBySetting() const {
  std::vector<std::vector<std::size_t>> groups(settings.size());
  for (std::size_t row = 0; row < rows.size(); ++row) groups[rows[row].setting].push_back(row);
  return groups;
}

std::string NameOf(const Expectation& expectation) {
  std::string name = expectation.metric;
  if (expectation.min) name += fmt::format(" >= {}", *expectation.min);
  if (expectation.max) name += fmt::format(" <= {}", *expectation.max);
  return name;
}

std::optional<Expectation> ParseExpectation(std::string name) {
  const auto take = [&](std::string_view sign) -> std::optional<double> {
    const std::size_t at = name.rfind(sign);
    if (at == std::string::npos) return std::nullopt;
    const std::optional<double> limit = detail::ParseNumber(name.substr(at + sign.size()));
    if (limit) name.resize(at);
    return limit;
  };
  const std::optional<double> max = take(" <= ");
  const std::optional<double> min = take(" >= ");
  if (!min && !max) return std::nullopt;
  return Expectation{name, min, max};
}

std::vector<double> Pick(const RunTable::Column& column, const std::vector<std::size_t>& rows) {
  std::vector<double> values;
  for (const std::size_t row : rows) {
    if (const std::optional<double> value = column.At(row)) values.push_back(*value);
  }
  return values;
}

}  // namespace skopos::runner
