#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/calibration.hpp"
#include "skopos/core/detail/trajectory.hpp"
#include "skopos/core/detail/umbmark_file.hpp"
#include "skopos/core/part_status.hpp"
#include "skopos/core/pose.hpp"
#include "skopos/core/time.hpp"

namespace skopos::runner {

struct Track {
  detail::Trajectory path;
  std::map<Time, Matrix6d> covariances;
  std::map<Time, PartStatus> statuses;
};

struct EventRow {
  Time time{};
  std::string kind;
  std::string subject;
};

struct NumberRow {
  Time time{};
  double value = 0;
};

// What an estimate/ or truth/ folder holds, whoever wrote it. An empty file is not an absent one:
// it says that the thing was tracked and never found, or that no event happened.
struct Results {
  std::map<std::string, Track> parts;
  std::optional<Track> camera;
  std::optional<Track> robot;
  std::map<std::string, Track> robots;
  std::optional<std::vector<EventRow>> events;  // In time order.
  std::map<std::string, std::vector<NumberRow>> numbers;
  std::map<std::string, Track> legs;
  std::optional<WheelCalibration> calibration;
  std::optional<detail::UmbmarkRuns> umbmark;

  // A folder that is not there holds nothing. Throws InputError for a broken file.
  static Results Load(const std::filesystem::path& folder);

  bool empty() const;

  // The time of the first pose or event, from which plots count.
  std::optional<Time> Start() const;
};

}  // namespace skopos::runner
