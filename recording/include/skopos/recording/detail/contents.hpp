#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/detail/exporter.hpp"
#include "skopos/recording/recording.hpp"

namespace skopos::recording {

// What a recording holds, beyond what its rig says.
struct Contents {
  // A bag's topic, or a folder's images.
  struct Stream {
    std::string name;
    std::string type;
    std::optional<std::uint64_t> count;
    std::string use;  // What it is played as, or why it is not.
  };

  std::string kind;
  Time duration{};  // Of all of it, whatever the options' start and stop.
  std::vector<Stream> streams;
  std::optional<detail::ScenarioRecord> scenario;  // Of a recording that Skopos made.
};

struct OpenedRecording {
  std::unique_ptr<Rig> rig;
  Contents contents;
};

// As Open, and as quick.
OpenedRecording OpenWithContents(const std::filesystem::path& path, const Options& options = {});

// Whether the path is of a kind that Open tries, from a quick look.
bool IsRecording(const std::filesystem::path& path);

// The scenario of a recording that Skopos made. Nothing for any other, or one that is unreadable.
std::optional<detail::ScenarioRecord> RecordedScenario(const std::filesystem::path& path);

}  // namespace skopos::recording
