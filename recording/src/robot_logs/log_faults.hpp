#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/time.hpp"

namespace skopos::recording {

// Counts what is wrong with a log that can still be played.
class LogFaults {
 public:
  static constexpr std::string_view kMissingValue = "rows with a blank or NaN value, left out";

  // `what` names the fault in the plural, and what is done about it. Line 0 is the whole file.
  void Count(std::string_view what, const std::filesystem::path& file, int line = 0);

  // A line for each kind: how many there are, and where the first is.
  std::vector<std::string> Summary() const;

 private:
  struct Kind {
    std::string what;
    std::string first;
    int count = 0;
  };
  std::vector<Kind> kinds_;
};

// Watches the times of a run's rows, which should come at a steady rate.
class RowClock {
 public:
  RowClock(const detail::TableReader& table, LogFaults& faults) : table_(table), faults_(faults) {}

  // Whether the table's current row is later than all before it. A row that is not is counted. One
  // that is over a second earlier is no jitter but another clock, and is refused.
  bool Advance(Time time);

  // Counts the steps that were both over half a second and over five usual ones.
  void CountGaps() const;

 private:
  const detail::TableReader& table_;
  LogFaults& faults_;
  std::vector<Time> times_;
  std::vector<int> lines_;
};

// A time in seconds, or nothing if the field is blank or NaN.
std::optional<Time> SecondsOrMissing(const detail::TableReader& table, std::size_t column);

// The same for a measured number. Refuses one so large that sums of it would overflow.
std::optional<double> Reading(const detail::TableReader& table, std::size_t column);

}  // namespace skopos::recording
