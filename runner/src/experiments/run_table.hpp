#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/runner/detail/run_record.hpp"

namespace skopos::runner {

enum class RunStatus { kOk, kMissed, kError, kCrashed, kTimeout };

std::string_view ToString(RunStatus status);
std::optional<RunStatus> ParseRunStatus(std::string_view word);

// Whether it ran to its end. Only such a run has scores.
inline bool IsComplete(RunStatus status) { return status <= RunStatus::kMissed; }

// Many runs and their scores, column by column.
struct RunTable {
  struct Row {
    std::int64_t number = 0;
    std::size_t setting = 0;
    std::int64_t seed = 0;
    RunStatus status = RunStatus::kOk;
    std::string message;
  };

  // A column may be shorter than the table; what it lacks is missing.
  struct Column {
    std::vector<double> values;  // NaN where missing.

    std::optional<double> At(std::size_t row) const;
    void Set(std::size_t row, double value);
  };

  struct Judged {
    Expectation expectation;
    Column met;  // 1 or 0; kNotJudged for lack of truth.
  };

  static constexpr double kNotJudged = -1;
  static constexpr std::string_view kTiming = "timing.";

  std::vector<std::string> keys;                   // "scenario", "replay", and those varied.
  std::vector<std::vector<std::string>> settings;  // Each has a value for every key.
  std::vector<Row> rows;
  std::map<std::string, Column> metrics;         // Times among them, under kTiming.
  std::map<std::string, Judged> judged;          // By NameOf.
  std::map<std::string, std::int64_t> warnings;  // The first few, and how many runs gave each.

  void Add(Row row, const RunRecord& record);

  std::vector<std::size_t> VariedKeys() const;  // The places of those with several values.
  std::vector<std::string> ValuesOf(std::size_t key) const;  // Each once, in order of appearance.
  std::vector<std::vector<std::size_t>> RowsBySetting() const;
};

// Such as "parts.coverage >= 0.95", or "x >= 1 <= 2".
std::string NameOf(const Expectation& expectation);
std::optional<Expectation> ParseExpectation(std::string name);

// The values that a column has in some rows.
std::vector<double> Pick(const RunTable::Column& column, const std::vector<std::size_t>& rows);

}  // namespace skopos::runner
