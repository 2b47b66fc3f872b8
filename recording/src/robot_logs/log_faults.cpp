#include "robot_logs/log_faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "skopos/core/detail/text.hpp"
#include "timing.hpp"

namespace skopos::recording {
namespace {

constexpr Time kMaxJitter = std::chrono::seconds(1);
constexpr double kMinGapS = 0.5;
constexpr double kMinGapSteps = 5;
constexpr double kMaxReading = 1e15;
constexpr std::size_t kMaxRows = 2'000'000;

}  // namespace

void LogFaults::Count(std::string_view what, const std::filesystem::path& file, int line) {
  auto kind = std::ranges::find(kinds_, what, &Kind::what);
  if (kind == kinds_.end()) {
    const std::string place = file.string() + (line > 0 ? fmt::format(":{}", line) : "");
    kind = kinds_.insert(kind, {.what = std::string(what), .first = place});
  }
  ++kind->count;
}

std::vector<std::string> LogFaults::Summary() const {
  std::vector<std::string> lines;
  lines.reserve(kinds_.size());
  for (const Kind& kind : kinds_) {
    lines.push_back(fmt::format("{}: {} (first at {})", kind.what, kind.count, kind.first));
  }
  return lines;
}

bool RowClock::Advance(Time time) {
  if (!times_.empty() && time <= times_.back()) {
    if (time < times_.back() - kMaxJitter) {
      table_.Fail(fmt::format(
          "time runs backwards, from {} s on line {} to {} s; sort the rows, or split the runs",
          detail::FormatTime(times_.back()), lines_.back(), detail::FormatTime(time)));
    }
    faults_.Count("rows whose time does not advance, left out", table_.file(), table_.line());
    return false;
  }
  if (times_.size() == kMaxRows) table_.Fail(fmt::format("a run may have {} rows", kMaxRows));
  times_.push_back(time);
  lines_.push_back(table_.line());
  return true;
}

void RowClock::CountGaps() const {
  const double gap_s = std::max(kMinGapS, kMinGapSteps / TypicalRateHz(times_));
  for (std::size_t i = 1; i < times_.size(); ++i) {
    if (ToSeconds(times_[i] - times_[i - 1]) <= gap_s) continue;
    faults_.Count("gaps in time, across which the path is a guess", table_.file(), lines_[i]);
  }
}

std::optional<Time> SecondsOrMissing(const detail::TableReader& table, std::size_t column) {
  if (!table.NumberOrMissing(column)) return std::nullopt;
  return table.Seconds(column);
}

std::optional<double> Reading(const detail::TableReader& table, std::size_t column) {
  const std::optional<double> number = table.NumberOrMissing(column);
  if (number && std::abs(*number) > kMaxReading) {
    table.Fail(fmt::format("column {} is {}, which no robot measures", column + 1, *number));
  }
  return number;
}

}  // namespace skopos::recording
