#include "folders/tum.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "folders/image_sequence.hpp"
#include "paths.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

struct PublishedCamera {
  std::string_view name;
  Intrinsics intrinsics;
};

constexpr PublishedCamera kPublishedCameras[] = {
    {"freiburg1",
     {640, 480, 517.3, 516.5, 318.6, 255.3, {0.2624, -0.9531, -0.0054, 0.0026, 1.1633}}},
    {"freiburg2",
     {640, 480, 520.9, 521.0, 325.1, 249.7, {0.2312, -0.7849, -0.0033, -0.0001, 0.9172}}},
    {"freiburg3", {640, 480, 535.4, 539.2, 320.1, 247.6}},
};

// The benchmark names its camera in each list's opening comment, and in the folder's name.
const PublishedCamera* FindPublishedCamera(const fs::path& folder) {
  std::string clues;
  for (const std::string_view list : {"rgb.txt", "depth.txt"}) {
    const std::optional<fs::path> file = FindEntry(folder, list);
    if (file) clues += detail::ReadText(*file, 1024 * detail::kMegabyte).substr(0, 300);
  }
  for (const std::string& clue : {clues, fs::canonical(folder).filename().string()}) {
    for (const PublishedCamera& camera : kPublishedCameras) {
      if (detail::ToLower(clue).find(camera.name) != std::string::npos) return &camera;
    }
  }
  return nullptr;
}

// Returns the scale of the depth images.
double Calibrate(const fs::path& folder, const Options& options, ImageSequence& sequence) {
  const double units_per_metre =
      LoadCalibration(folder, options, sequence).value_or(kTumUnitsPerMetre);
  if (sequence.intrinsics) return units_per_metre;

  if (const PublishedCamera* camera = FindPublishedCamera(folder)) {
    sequence.intrinsics = camera->intrinsics;
    sequence.calibration_source = fmt::format("published for TUM's {} camera", camera->name);
  } else if (FindEntry(folder, "depth.txt")) {
    throw InputError(fmt::format(
        "{} has no camera.yaml and is not from a camera of the TUM benchmark. Put the camera's ROS "
        "camera_info file there under that name, or add --set calibration.camera=FILE",
        folder.string()));
  }
  return units_per_metre;
}

// Every image is looked for now, so that a long run does not fail near its end.
std::vector<ImageFile> ReadList(const fs::path& folder, std::string_view name) {
  std::vector<ImageFile> files;
  const std::optional<fs::path> list = FindEntry(folder, name);
  if (!list) return files;
  detail::TableReader table(*list);
  while (table.Next()) {
    if (table.size() < 2) table.ExpectColumns(2, "time and file");
    const Time time = table.Seconds(0);
    std::string image = table.Text(1);
    for (std::size_t i = 2; i < table.size(); ++i) image += ' ' + table.Text(i);
    std::ranges::replace(image, '\\', '/');
    if (!fs::is_regular_file(folder / image)) {
      table.Fail(fmt::format("the image {} is missing", (folder / image).string()));
    }
    files.push_back({time, folder / image});
  }
  if (files.empty()) {
    throw InputError(fmt::format("{} has no lines of the form 'time file'", list->string()));
  }
  return files;
}

StoredTruth ReadTruth(const fs::path& folder) {
  StoredTruth truth;
  if (const std::optional<fs::path> file = FindEntry(folder, "groundtruth.txt")) {
    truth.cameras[CameraDevice().name] = detail::Trajectory::Load(*file);
  }
  for (const fs::path& file : ListFolder(FindEntry(folder, "parts").value_or(""))) {
    if (LowerExtension(file) == ".txt") truth.parts[file.stem()] = detail::Trajectory::Load(file);
  }
  if (const std::optional<fs::path> file = FindEntry(folder, "events.csv")) {
    truth.events.emplace();
    for (detail::TableReader table(*file); table.Next();) {
      table.ExpectColumns(3, "time, kind and subject");
      truth.events->emplace_back(Event{detail::FromCsvText(table.Text(1))}, table.Seconds(0),
                                 detail::FromCsvText(table.Text(2)));
    }
  }
  return truth;
}

}  // namespace

bool IsTumFolder(const fs::path& path) {
  return FindEntry(path, "rgb.txt") || FindEntry(path, "depth.txt");
}

std::unique_ptr<Rig> OpenTumFolder(const fs::path& folder, const Options& options) {
  ImageSequence sequence{.colour = ReadList(folder, "rgb.txt"),
                         .depth = ReadList(folder, "depth.txt"),
                         .truth = ReadTruth(folder)};
  const double units_per_metre = Calibrate(folder, options, sequence);
  for (ImageFile& file : sequence.depth) file.units_per_metre = units_per_metre;
  return Play(std::move(sequence), options);
}

}  // namespace skopos::recording
