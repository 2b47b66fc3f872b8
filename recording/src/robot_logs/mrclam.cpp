#include "robot_logs/mrclam.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <utility>

#include "paths.hpp"
#include "robot_logs/robot_log.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

constexpr int kRobots = 5;  // They are the first subjects; the rest are landmarks.

using NamesByBarcode = std::map<double, std::string>;

std::optional<fs::path> FindRobotFile(const fs::path& folder, int robot, std::string_view kind) {
  return FindEntry(folder, fmt::format("robot{}_{}.dat", robot, kind));
}

std::vector<int> ListRobots(const fs::path& folder) {
  std::vector<int> robots;
  for (int robot = 1; robot <= kRobots; ++robot) {
    if (FindRobotFile(folder, robot, "odometry")) robots.push_back(robot);
  }
  return robots;
}

int ChooseRobot(const fs::path& folder, std::optional<int> wanted) {
  const std::vector<int> robots = ListRobots(folder);
  if (wanted && FindRobotFile(folder, *wanted, "odometry")) return *wanted;
  if (!wanted && robots.size() == 1) return robots.front();
  throw InputError(
      fmt::format("{} has the odometry of robot {}: choose with --set recording.robot=N",
                  folder.string(), fmt::join(robots, ", ")));
}

Map ReadLandmarks(const fs::path& file) {
  Map map;
  detail::TableReader table(file);
  while (table.Next()) {
    if (table.size() != 3) table.ExpectColumns(5, "subject, x, y, sd of x, sd of y");
    const std::string name = fmt::format("{}", table.Number(0));
    if (map.FindLandmark(name) != nullptr) table.Fail(fmt::format("subject {} comes twice", name));
    map.landmarks.push_back({.name = name, .position_m = {table.Number(1), table.Number(2)}});
  }
  return map;
}

NamesByBarcode ReadBarcodes(const fs::path& folder) {
  const std::optional<fs::path> file = FindEntry(folder, "barcodes.dat");
  if (!file) {
    throw InputError(
        fmt::format("{} has no Barcodes.dat, which tells what the robot saw", folder.string()));
  }
  NamesByBarcode names;
  detail::TableReader table(*file);
  while (table.Next()) {
    table.ExpectColumns(2, "subject, barcode");
    const double subject = table.Number(0);
    const std::string name = fmt::format("{}{}", subject <= kRobots ? "robot" : "", subject);
    if (!names.emplace(table.Number(1), name).second) {
      table.Fail(fmt::format("barcode {} comes twice", table.Number(1)));
    }
  }
  return names;
}

// Where steady speeds take a base: along an arc, whose chord points half way through the turn.
Pose Travel(const Odometry& speeds, double duration_s) {
  const double half_rad = speeds.turn_rad_per_s * duration_s / 2;
  const double chord_m =
      speeds.forward_m_per_s * duration_s * (half_rad == 0 ? 1 : std::sin(half_rad) / half_rad);
  return MakePlanarPose(chord_m * std::cos(half_rad), chord_m * std::sin(half_rad), 2 * half_rad);
}

// The speeds are those commanded, so each holds until the next.
void ReadOdometry(const fs::path& file, RobotLog::Leg& leg, LogFaults& faults) {
  detail::TableReader table(file);
  RowClock clock(table, faults);
  Odometry odometry;
  std::optional<Time> last;
  while (table.Next()) {
    if (table.size() > 3) table.ExpectColumns(3, "time, forward speed, turn rate");
    const auto time = SecondsOrMissing(table, 0);
    const auto forward = Reading(table, 1);
    const auto turn = Reading(table, 2);
    if (!(time && forward && turn)) {
      faults.Count(LogFaults::kMissingValue, file, table.line());
    } else if (time == last) {  // Two commands within the millisecond that the times resolve.
      odometry = {odometry.start_from_base, *forward, *turn};
      leg.samples.back().data = odometry;
    } else if (clock.Advance(*time)) {
      const Pose step = Travel(odometry, ToSeconds(*time - last.value_or(*time)));
      odometry = {odometry.start_from_base * step, *forward, *turn};
      leg.samples.push_back({.time = *time, .data = odometry});
      last = time;
    }
  }
  if (!last) throw InputError(fmt::format("{} has no rows", file.string()));
  clock.CountGaps();
}

// What the file calls range comes from a barcode's height in the image, so it is the depth along
// the camera's axis.
void ReadSightings(const fs::path& file, const NamesByBarcode& names, RobotLog::Leg& leg,
                   LogFaults& faults) {
  std::map<Time, Sightings> by_time;
  detail::TableReader table(file);
  while (table.Next()) {
    if (table.size() > 4) table.ExpectColumns(4, "time, barcode, range, bearing");
    const auto time = SecondsOrMissing(table, 0);
    const auto barcode = Reading(table, 1);  // Though the file's own header says "subject".
    const auto depth = Reading(table, 2);
    const auto bearing = Reading(table, 3);
    if (!(time && barcode && depth && bearing)) {
      faults.Count(LogFaults::kMissingValue, file, table.line());
    } else if (*depth <= 0 || std::cos(*bearing) <= 0) {
      faults.Count("sightings that are not in front of the camera, left out", file, table.line());
    } else if (const auto name = names.find(*barcode); name == names.end()) {
      faults.Count("sightings of unknown barcodes, left out", file, table.line());
    } else {
      by_time[*time].seen.push_back({name->second, *depth / std::cos(*bearing), *bearing});
    }
  }
  for (auto& [time, sightings] : by_time) {
    leg.samples.push_back({.time = time, .data = std::move(sightings)});
  }
}

void ReadTruth(const fs::path& file, RobotLog::Leg& leg, LogFaults& faults) {
  detail::TableReader table(file);
  while (table.Next()) {
    if (table.size() > 4) table.ExpectColumns(4, "time, x, y, heading");
    const auto time = SecondsOrMissing(table, 0);
    const auto x = Reading(table, 1);
    const auto y = Reading(table, 2);
    const auto heading = Reading(table, 3);
    if (time && x && y && heading) {
      leg.truth.push_back({*time, MakePlanarPose(*x, *y, *heading)});
    } else {
      faults.Count(LogFaults::kMissingValue, file, table.line());
    }
  }
}

}  // namespace

bool IsMrclam(const fs::path& path) { return !ListRobots(path).empty(); }

std::unique_ptr<Rig> OpenMrclam(const fs::path& folder, const Options& options) {
  const int robot = ChooseRobot(folder, options.robot);
  const std::optional<fs::path> landmarks = FindEntry(folder, "landmark_groundtruth.dat");
  RobotLog log{.givens = {landmarks ? ReadLandmarks(*landmarks) : Map()}};
  RobotLog::Leg& leg = log.legs.emplace_back();
  if (const auto file = FindRobotFile(folder, robot, "odometry")) {
    ReadOdometry(*file, leg, log.faults);
  }
  if (const auto file = FindRobotFile(folder, robot, "measurement")) {
    ReadSightings(*file, ReadBarcodes(folder), leg, log.faults);
  }
  if (const auto file = FindRobotFile(folder, robot, "groundtruth")) {
    ReadTruth(*file, leg, log.faults);
  }
  return Play(std::move(log));
}

}  // namespace skopos::recording
