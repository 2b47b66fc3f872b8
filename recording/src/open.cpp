#include <fmt/format.h>

#include <string>
#include <vector>

#include "folders/tum.hpp"
#include "robot_logs/csv_log.hpp"
#include "robot_logs/mrclam.hpp"
#include "robot_logs/optiodom.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/recording.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

struct Kind {
  std::string_view name;
  bool (*matches)(const fs::path&);  // A quick look; any file or folder may be offered.
  std::unique_ptr<Rig> (*open)(const fs::path&, const Options&);
};

// The first that matches is used.
constexpr Kind kKinds[] = {
    {"TUM RGB-D folder", &IsTumFolder, &OpenTumFolder},
    {"MRCLAM folder", &IsMrclam, &OpenMrclam},
    {"OptiOdom runs", &IsOptiOdom, &OpenOptiOdom},
    {"robot log as CSV", &IsCsvLog, &OpenCsvLog},
};

const Kind& Detect(const fs::path& path) {
  if (!fs::exists(path)) {
    throw InputError(fmt::format("cannot read {}: there is no such file or folder", path.string()));
  }
  std::vector<std::string> names;
  for (const Kind& kind : kKinds) {
    if (kind.matches(path)) return kind;
    names.emplace_back(kind.name);
  }
  throw InputError(fmt::format("{} is none of the kinds of recording that can be read: {}",
                               path.string(), detail::Join(names, ", ")));
}

}  // namespace

std::unique_ptr<Rig> Open(const fs::path& path, const Options& options) {
  try {
    return Detect(path).open(path, options);
  } catch (const fs::filesystem_error& error) {
    throw InputError(
        fmt::format("cannot read {}: {}", error.path1().string(), error.code().message()));
  }
}

}  // namespace skopos::recording
