#include "folder/run_folder.hpp"

#include <fmt/format.h>

#include <fstream>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

// The first line of scenario.yaml, the file that a run writes first.
constexpr std::string_view kMark = "# Every setting of a Skopos run. Running this file repeats it.";

constexpr std::array kResults = {"metrics.json", "report.html", "trace.json",
                                 "estimate",     "truth",       "stages"};

}  // namespace

bool MakeFolder(const fs::path& folder) {
  std::error_code error;
  if (folder.has_parent_path()) fs::create_directories(folder.parent_path(), error);
  const bool is_new = fs::create_directory(folder, error);
  if (error) {
    throw InputError(fmt::format("cannot make the folder {}: {}; choose another with --out",
                                 folder.string(), error.message()));
  }
  return is_new;
}

fs::path MakeNumberedFolder(const std::string& name) {
  const std::string prefix = name + "-";
  std::int64_t last = 0;
  std::error_code none_yet;
  for (const fs::directory_entry& entry : fs::directory_iterator("runs", none_yet)) {
    const std::string taken = entry.path().filename();
    if (!taken.starts_with(prefix)) continue;
    const std::int64_t number = detail::ParseInteger(taken.substr(prefix.size())).value_or(0);
    if (number < 1'000'000'000) last = std::max(last, number);
  }
  // Another run may take a number at the same moment; only one of them can make the folder.
  while (!MakeFolder(fmt::format("runs/{}{}", prefix, ++last))) {
  }
  return fmt::format("runs/{}{}", prefix, last);
}

bool IsRunFolder(const fs::path& folder) {
  std::string start(kMark.size(), '\0');
  std::ifstream(folder / "scenario.yaml").read(start.data(), kMark.size());
  // A copy of that file in a folder of the user's own does not make a run of it.
  return start == kMark && fs::is_directory(folder / "estimate");
}

fs::path StartRunFolder(const std::optional<fs::path>& out, const Scenario& scenario) {
  fs::path folder = out ? *out : MakeNumberedFolder(scenario.name);
  if (!MakeFolder(folder) && !fs::is_empty(folder)) {
    if (!IsRunFolder(folder)) {
      throw InputError(
          fmt::format("{} holds files that are not a run's; give --out a new or empty folder",
                      folder.string()));
    }
    for (const char* result : kResults) fs::remove_all(folder / result);
  }
  MakeFolder(folder / "estimate");
  WriteScenarioFile(folder, scenario);
  return folder;
}

void WriteScenarioFile(const fs::path& folder, const Scenario& scenario) {
  detail::WriteFile(folder / "scenario.yaml", fmt::format("{}\n{}", kMark, scenario.ToYaml()));
}

}  // namespace skopos::runner
