#include "folder/results.hpp"

#include <algorithm>

#include "folder/status_file.hpp"
#include "skopos/core/detail/calibration_file.hpp"
#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

std::optional<Track> LoadTrack(const fs::path& file) {
  if (!fs::exists(file)) return std::nullopt;
  Track track{.path = detail::Trajectory::Load(file),
              .statuses = LoadStatuses(fs::path(file).replace_extension(kStatusExtension))};
  const fs::path covariances = fs::path(file).replace_extension(".cov");
  if (!fs::exists(covariances)) return track;
  for (detail::TableReader table(covariances); table.Next();) {
    table.ExpectColumns(22, "t and the upper triangle of a 6x6 covariance");
    Matrix6d& covariance = track.covariances[table.Seconds(0)];
    std::size_t field = 1;
    for (int row = 0; row < 6; ++row) {
      for (int column = row; column < 6; ++column) {
        covariance(row, column) = covariance(column, row) = table.Number(field++);
      }
    }
  }
  return track;
}

std::map<std::string, Track> LoadTracks(const fs::path& folder) {
  std::map<std::string, Track> tracks;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    const std::string name = entry.path().stem();
    if (detail::ToLower(entry.path().extension().string()) == ".txt" && !name.starts_with('.')) {
      tracks[name] = *LoadTrack(entry.path());
    }
  }
  return tracks;
}

// Columns go by their names where the file has a header, and otherwise by their order.
std::array<std::size_t, 3> FindColumns(const detail::TableReader& table,
                                       const std::array<std::string_view, 3>& names) {
  std::array<std::size_t, 3> columns{};
  for (std::size_t i = 0; i < names.size(); ++i)
    columns[i] = table.FindColumn(names[i]).value_or(i);
  return columns;
}

std::optional<std::vector<EventRow>> LoadEvents(const fs::path& file) {
  if (!fs::exists(file)) return std::nullopt;
  detail::TableReader table(file);
  const auto [time, kind, subject] = FindColumns(table, {"time", "kind", "subject"});
  std::vector<EventRow> events;
  while (table.Next()) {
    EventRow& event = events.emplace_back(
        EventRow{table.Seconds(time), detail::ToLower(detail::FromCsvText(table.Text(kind))),
                 detail::FromCsvText(table.Text(subject))});
    const std::vector<std::string> pair = detail::Split(event.subject, '+');
    if (pair.size() == 2 && event.kind.ends_with("connected")) {
      event.subject = JointName(detail::Trim(pair[0]), detail::Trim(pair[1]));
    }
  }
  std::ranges::stable_sort(events, {}, &EventRow::time);
  return events;
}

std::map<std::string, std::vector<NumberRow>> LoadNumbers(const fs::path& file) {
  std::map<std::string, std::vector<NumberRow>> numbers;
  if (!fs::exists(file)) return numbers;
  detail::TableReader table(file);
  const auto [time, name, value] = FindColumns(table, {"time", "name", "value"});
  while (table.Next()) {
    numbers[detail::FromCsvText(table.Text(name))].push_back(
        {table.Seconds(time), table.Number(value)});
  }
  return numbers;
}

std::optional<WheelCalibration> LoadCalibration(const fs::path& file) {
  return fs::exists(file) ? std::optional(detail::LoadWheelCalibration(file)) : std::nullopt;
}

std::optional<detail::UmbmarkRuns> LoadUmbmark(const fs::path& file) {
  return fs::exists(file) ? std::optional(detail::LoadUmbmarkRuns(file, 1)) : std::nullopt;
}

}  // namespace

Results Results::Load(const fs::path& folder) {
  return {.parts = LoadTracks(folder / "parts"),
          .camera = LoadTrack(folder / "camera.txt"),
          .robot = LoadTrack(folder / "robot.txt"),
          .robots = LoadTracks(folder / "robots"),
          .events = LoadEvents(folder / "events.csv"),
          .numbers = LoadNumbers(folder / "numbers.csv"),
          .legs = LoadTracks(folder / "legs"),
          .calibration = LoadCalibration(folder / "calibration.yaml"),
          .umbmark = LoadUmbmark(folder / "umbmark.csv")};
}

bool Results::empty() const {
  return parts.empty() && !camera && !robot && robots.empty() && !events && numbers.empty() &&
         legs.empty() && !calibration;
}

std::optional<Time> Results::Start() const {
  std::optional<Time> start;
  const auto include = [&](Time time) { start = std::min(start.value_or(time), time); };
  const auto include_track = [&](const Track& track) {
    if (!track.path.empty()) include(track.path.poses().front().time);
  };
  for (const auto& [name, track] : parts) include_track(track);
  if (camera) include_track(*camera);
  if (robot) include_track(*robot);
  if (events && !events->empty()) include(events->front().time);
  for (const auto& [name, rows] : numbers) include(rows.front().time);
  return start;
}

}  // namespace skopos::runner
