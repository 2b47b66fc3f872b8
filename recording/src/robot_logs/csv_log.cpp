#include "robot_logs/csv_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "paths.hpp"
#include "robot_logs/robot_log.hpp"
#include "robot_logs/wheel_counter.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;
using detail::TableReader;

// A wheel that seems to roll further than this between two rows did not: its counter leapt.
constexpr double kMaxSpeedMPerS = 15;
constexpr double kLeapMarginM = 0.5;

constexpr double kMaxTimeNs = 4e18;
constexpr double kTicksPerTurnWithoutEncoders = 1e6;  // So fine that no filter fears rounding.

[[noreturn]] void FailForKey(const TableReader& table, std::string_view problem,
                             std::string_view key) {
  throw InputError(fmt::format("{}: {}; give it with --set recording.csv.{}=...",
                               table.file().string(), problem, key));
}

std::optional<std::size_t> FindColumn(const TableReader& table, std::string_view key,
                                      const CsvLayout::Column& stated) {
  if (!stated) return table.FindColumn(key);
  if (const auto column = table.FindColumn(*stated)) return column;
  const std::int64_t number = detail::ParseInteger(*stated).value_or(0);
  const std::size_t width = table.headers().empty() ? 0 : table.headers().back().size();
  if (number > 0 && std::cmp_less_equal(number, std::max(width, table.size()))) return number - 1;
  const std::string advice = table.headers().empty()
                                 ? fmt::format("they have only numbers, 1 to {}", table.size())
                                 : detail::Suggest(*stated, table.headers().back());
  throw InputError(fmt::format("{} has no column {} for recording.csv.{}; {}",
                               table.file().string(), detail::Quote(*stated), key, advice));
}

// Columns that are of use only together: all of them, or none.
std::vector<std::size_t> FindGroup(
    const TableReader& table, const std::vector<std::pair<std::string, CsvLayout::Column>>& keys) {
  std::vector<std::size_t> columns;
  std::string missing;
  bool is_stated = false;
  for (const auto& [key, stated] : keys) {
    is_stated = is_stated || stated;
    if (const auto column = FindColumn(table, key, stated)) {
      columns.push_back(*column);
    } else {
      missing = key;
    }
  }
  if (missing.empty()) return columns;
  if (is_stated) FailForKey(table, fmt::format("no column is headed '{}'", missing), missing);
  if (!columns.empty()) {
    Warn(fmt::format("{}: column {} is not used, as no column is headed '{}'",
                     table.file().string(), columns.front() + 1, missing));
  }
  return {};
}

struct Columns {
  std::size_t time = 0;
  std::vector<std::size_t> wheels;  // Left and right.
  std::vector<std::size_t> pose;    // x, y and heading.
  std::optional<std::size_t> gyro;
  std::optional<std::size_t> run;
};

Columns FindColumns(const TableReader& table, const CsvLayout& layout) {
  const std::optional<std::size_t> time = FindColumn(table, "time", layout.time);
  if (!time) FailForKey(table, "no column is headed 'time'", "time");
  Columns columns{
      .time = *time,
      .wheels = FindGroup(table, {{"left", layout.left}, {"right", layout.right}}),
      .pose = FindGroup(table, {{"x", layout.x}, {"y", layout.y}, {"heading", layout.heading}}),
      .gyro = FindColumn(table, "gyro", layout.gyro),
      .run = FindColumn(table, "run", layout.run)};
  if (columns.wheels.empty() && columns.pose.empty()) {
    FailForKey(table, "a log needs columns 'left' and 'right', or 'x', 'y' and 'heading'",
               "{left,right,x,y,heading}");
  }
  return columns;
}

WheelGeometry NominalGeometry(const TableReader& table, const CsvLayout& layout) {
  using enum CsvLayout::WheelUnit;
  const auto required = [&](const std::optional<double>& value, std::string_view key) {
    if (!value) FailForKey(table, fmt::format("wheel readings need the robot's {}", key), key);
    return *value;
  };
  const bool in_ticks = layout.wheel_unit == kTicks || layout.wheel_unit == kTickSteps ||
                        layout.wheel_unit == kTicksPerS;
  const double separation_m = required(layout.wheel_separation_m, "wheel_separation");
  const double diameter_m = required(layout.wheel_diameter_m, "wheel_diameter");
  return {separation_m, diameter_m, diameter_m,
          in_ticks ? required(layout.ticks_per_turn, "ticks_per_turn")
                   : layout.ticks_per_turn.value_or(kTicksPerTurnWithoutEncoders)};
}

// Turns the rows of one run into a leg.
class LegReader {
 public:
  LegReader(const TableReader& table, const CsvLayout& layout, const Columns& columns,
            const std::optional<WheelGeometry>& wheels, LogFaults& faults)
      : table_(table), layout_(layout), columns_(columns), faults_(faults), clock_(table, faults) {
    if (!wheels) return;
    counters_.emplace_back(layout, *wheels, layout.reverse_left);
    counters_.emplace_back(layout, *wheels, layout.reverse_right);
  }

  void ReadRow() {
    const std::optional<Time> time = ReadTime();
    const bool is_used = time && clock_.Advance(*time);
    const std::vector<double> wheels = ReadAll(columns_.wheels);
    const std::vector<double> pose = ReadAll(columns_.pose);
    // Slower sensors leave their fields blank in most rows; the one that tells of motion may not.
    if (!time || (counters_.empty() ? pose : wheels).empty()) {
      faults_.Count(LogFaults::kMissingValue, table_.file(), table_.line());
    }
    if (!is_used) {
      for (std::size_t i = 0; i < wheels.size(); ++i) counters_[i].Skip(wheels[i]);
      return;
    }
    if (!wheels.empty()) AddTicks(*time, wheels);
    if (const auto rate = columns_.gyro ? Reading(table_, *columns_.gyro) : std::nullopt) {
      const GyroRate gyro{{0, 0, *rate * layout_.radians_per_unit}};
      leg_.samples.push_back({.time = *time, .data = gyro});
    }
    if (!pose.empty()) {
      AddPose(*time,
              MakePlanarPose(pose[0] * layout_.metres_per_unit, pose[1] * layout_.metres_per_unit,
                             pose[2] * layout_.radians_per_unit));
    }
  }

  RobotLog::Leg Finish() {
    clock_.CountGaps();
    return std::move(leg_);
  }

 private:
  std::optional<Time> ReadTime() const {
    const std::optional<double> units = table_.NumberOrMissing(columns_.time);
    if (!units) return std::nullopt;
    const double nanoseconds = *units * layout_.nanoseconds_per_unit;
    if (std::abs(nanoseconds) > kMaxTimeNs) {
      table_.Fail(
          fmt::format("the time {} is too large; is recording.csv.time_unit right?", *units));
    }
    if (Time(layout_.nanoseconds_per_unit) == std::chrono::seconds(1)) {
      return table_.Seconds(columns_.time);
    }
    const std::optional<std::int64_t> whole = detail::ParseInteger(table_.Text(columns_.time));
    return Time(whole ? *whole * layout_.nanoseconds_per_unit : std::llround(nanoseconds));
  }

  // Empty if any is missing.
  std::vector<double> ReadAll(const std::vector<std::size_t>& columns) const {
    std::vector<double> values;
    for (const std::size_t column : columns) {
      const std::optional<double> value = Reading(table_, column);
      if (!value) return {};
      values.push_back(*value);
    }
    return values;
  }

  void AddTicks(Time time, const std::vector<double>& readings) {
    const double elapsed_s = ToSeconds(time - last_ticks_time_.value_or(time));
    last_ticks_time_ = time;
    for (std::size_t i = 0; i < counters_.size(); ++i) {
      const double rolled_m = counters_[i].Take(readings[i], elapsed_s);
      if (std::abs(rolled_m) <= kLeapMarginM + kMaxSpeedMPerS * elapsed_s) continue;
      table_.Fail(
          fmt::format("the {} wheel leaps by {:.3g} m in {:.3g} s; if its counter wraps, set "
                      "recording.csv.counter_bits, or else check wheel_unit and ticks_per_turn",
                      i == 0 ? "left" : "right", rolled_m, elapsed_s));
    }
    const WheelTicks ticks{.left = counters_[0].ticks(), .right = counters_[1].ticks()};
    leg_.samples.push_back({.time = time, .data = ticks});
  }

  void AddPose(Time time, const Pose& pose) {
    using enum CsvLayout::Poses;
    if (layout_.poses == kMeasured || (layout_.poses == kAutomatic && !counters_.empty())) {
      leg_.AddMeasuredPose(time, pose);
      return;
    }
    Odometry odometry{pose};
    if (last_pose_) {
      const Pose step = last_pose_->pose.inverse() * pose;
      const double elapsed_s = ToSeconds(time - last_pose_->time);
      const Eigen::Vector3d chord = step.translation();
      odometry.forward_m_per_s = std::copysign(chord.norm(), chord.x()) / elapsed_s;
      odometry.turn_rad_per_s = Yaw(step) / elapsed_s;
    }
    last_pose_ = {time, pose};
    leg_.samples.push_back({.time = time, .data = odometry});
  }

  const TableReader& table_;
  const CsvLayout& layout_;
  const Columns& columns_;
  LogFaults& faults_;
  RowClock clock_;
  std::vector<WheelCounter> counters_;  // Left and right, or none.
  std::optional<Time> last_ticks_time_;
  std::optional<detail::TimedPose> last_pose_;
  RobotLog::Leg leg_;
};

}  // namespace

bool IsCsvLog(const fs::path& path) {
  constexpr std::array kExtensions = {".csv", ".tsv", ".txt", ".dat", ".log"};
  return fs::is_regular_file(path) && std::ranges::count(kExtensions, LowerExtension(path)) > 0;
}

std::unique_ptr<Rig> OpenCsvLog(const fs::path& file, const Options& options) {
  RobotLog log;
  TableReader table(file);
  bool has_row = table.Next();
  if (!has_row) throw InputError(fmt::format("{} has no rows of numbers", file.string()));
  const Columns columns = FindColumns(table, options.csv);
  if (!columns.wheels.empty()) log.wheels = NominalGeometry(table, options.csv);

  const auto run_name = [&] { return columns.run ? table.Text(*columns.run) : std::string(); };
  while (has_row) {
    const std::string name = run_name();
    LegReader reader(table, options.csv, columns, log.wheels, log.faults);
    do {
      reader.ReadRow();
      has_row = table.Next();
    } while (has_row && (run_name() == name || run_name().empty()));
    RobotLog::Leg leg = reader.Finish();
    if (leg.samples.empty()) continue;
    if (columns.run) {
      const Sample start{.time = leg.samples.front().time, .data = LegStart{name, log.wheels}};
      leg.samples.insert(leg.samples.begin(), start);
    }
    log.legs.push_back(std::move(leg));
  }
  if (log.legs.empty()) {
    throw InputError(fmt::format("{} has no row with a time and a reading", file.string()));
  }
  return Play(std::move(log));
}

}  // namespace skopos::recording
