#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/detail/child_process.hpp"
#include "skopos/core/detail/descriptor.hpp"

// Video goes through FFmpeg's programs, as its libraries would slow every start of ours.
namespace skopos::recording {

// Throws InputError, naming the file that needs them, unless ffmpeg and ffprobe are installed.
void RequireFfmpeg(const std::filesystem::path& file);

// The file as an argument that FFmpeg can take for neither a flag nor an address.
std::string FfmpegFile(const std::filesystem::path& file);

// A running ffmpeg or ffprobe, with a channel on each of the given descriptors of its own.
class Ffmpeg {
 public:
  Ffmpeg(std::vector<std::string> arguments, const std::vector<int>& channels);

  // Fewer bytes only where the channel has ended.
  std::size_t Read(int channel, char* bytes, std::size_t count);
  std::string ReadLine(int channel);  // Without its line end; empty at the channel's end.

  bool Write(int channel, const char* bytes, std::size_t count);  // False if it has gone.

  // Closes the channels and waits. Gives what it complained of, and whether it failed.
  struct Ending {
    bool failed = false;
    std::string words;
  };
  Ending Finish();

 private:
  detail::Descriptor log_;
  std::map<int, detail::Descriptor> channels_;
  std::optional<detail::ChildProcess> process_;
};

}  // namespace skopos::recording
