#include "outside/result_files.hpp"

#include <fmt/format.h>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/options.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::array kResultFiles = {"camera.txt", "camera.cov", "robot.txt",   "robot.cov",
                                     "boxes.txt",  "events.csv", "numbers.csv", "calibration.yaml",
                                     "parts",      "cameras",    "robots",      "boxes",
                                     "legs"};

}  // namespace

std::map<std::string, const detail::Trajectory*> PathsByFile(const Results& results) {
  std::map<std::string, const detail::Trajectory*> paths;
  if (results.camera) paths["camera"] = &results.camera->path;
  if (results.robot) paths["robot"] = &results.robot->path;
  for (const auto& [name, track] : results.parts) paths["parts/" + name] = &track.path;
  for (const auto& [name, track] : results.robots) paths["robots/" + name] = &track.path;
  for (const auto& [name, track] : results.legs) paths["legs/" + name] = &track.path;
  return paths;
}

std::string FileOfSubject(const std::string& subject) {
  if (!detail::IsName(subject)) {
    throw InputError(fmt::format("--as: expected camera, robot or the name of a part, found {}",
                                 detail::Quote(subject)));
  }
  return subject == "camera" || subject == "robot" ? subject : "parts/" + subject;
}

void CopyWritable(const fs::path& from, const fs::path& to) {
  if (fs::is_directory(from)) {
    fs::create_directories(to);
    for (const fs::directory_entry& entry : fs::directory_iterator(from)) {
      CopyWritable(entry, to / entry.path().filename());
    }
  } else if (fs::is_regular_file(from)) {
    fs::create_directories(to.parent_path());
    fs::copy_file(from, to);
    fs::permissions(to, fs::perms::owner_write, fs::perm_options::add);
  }
}

void CopyResultFiles(const fs::path& from, const fs::path& to) {
  fs::create_directories(to);
  for (const char* name : kResultFiles) CopyWritable(from / name, to / name);
}

}  // namespace skopos::runner
