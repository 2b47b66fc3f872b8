#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "folders/bop.hpp"
#include "folders/images.hpp"
#include "folders/tum.hpp"
#include "open_bag.hpp"
#include "playback.hpp"
#include "robot_logs/csv_log.hpp"
#include "robot_logs/mrclam.hpp"
#include "robot_logs/optiodom.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "skopos/recording/recording.hpp"
#include "timing.hpp"
#include "video/video_file.hpp"
#include "window.hpp"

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
    {"BOP scene", &IsBopFolder, &OpenBopFolder},
    {"MCAP file, rosbag2 folder or ROS 1 bag", &IsBag, &OpenBag},
    {"video file", &IsVideoFile, &OpenVideoFile},
    {"MRCLAM folder", &IsMrclam, &OpenMrclam},
    {"OptiOdom runs", &IsOptiOdom, &OpenOptiOdom},
    {"robot log as CSV", &IsCsvLog, &OpenCsvLog},
    {"folder of images", &IsImageFolder, &OpenImageFolder},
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

// A log that is read whole when it is opened is quick to play through.
Contents CountSamples(Rig& rig) {
  RunClock clock;
  std::map<std::string_view, Contents::Stream> streams;
  while (const std::optional<Sample> sample = rig.Next()) {
    clock.Advance(*sample);
    Contents::Stream& stream = streams[TypeName(*sample)];
    if (!stream.count) stream = {sample->device, std::string(TypeName(*sample)), 0};
    ++*stream.count;
  }
  Contents contents{.duration = clock.elapsed()};
  for (const auto& [type, stream] : streams) contents.streams.push_back(stream);
  return contents;
}

OpenedRecording OpenKind(const fs::path& path, const Options& options, bool wants_contents) {
  try {
    const Kind& kind = Detect(path);
    OpenedRecording opened{kind.open(path, options)};
    if (const auto* playback = dynamic_cast<const Playback*>(opened.rig.get())) {
      opened.contents = playback->contents();
    } else if (wants_contents || options.start_s || options.stop_s) {
      const detail::WarningScope said_already([](std::string_view /*warning*/) {});
      opened.contents = CountSamples(*kind.open(path, options));
    }
    if (opened.contents.kind.empty()) opened.contents.kind = kind.name;
    opened.rig = KeepWindow(std::move(opened.rig), options, opened.contents.duration, path);
    return opened;
  } catch (const fs::filesystem_error& error) {
    throw InputError(
        fmt::format("cannot read {}: {}", error.path1().string(), error.code().message()));
  }
}

}  // namespace

std::unique_ptr<Rig> Open(const fs::path& path, const Options& options) {
  return OpenKind(path, options, false).rig;
}

OpenedRecording OpenWithContents(const fs::path& path, const Options& options) {
  return OpenKind(path, options, true);
}

bool IsRecording(const fs::path& path) {
  return fs::exists(path) &&
         std::ranges::any_of(kKinds, [&](const Kind& kind) { return kind.matches(path); });
}

}  // namespace skopos::recording
