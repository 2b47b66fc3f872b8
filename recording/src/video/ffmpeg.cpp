#include "video/ffmpeg.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::recording {

void RequireFfmpeg(const std::filesystem::path& file) {
  for (const char* program : {"ffmpeg", "ffprobe"}) {
    if (detail::FindProgram(program)) continue;
    throw InputError(fmt::format(
        "the video {} needs the program {}, which is not installed; try: apt-get install ffmpeg",
        file.string(), program));
  }
}

std::string FfmpegFile(const std::filesystem::path& file) {
  return "file:" + std::filesystem::absolute(file).string();
}

// The channels are sockets, since writing to one whose reader has gone need raise no signal.
Ffmpeg::Ffmpeg(std::vector<std::string> arguments, const std::vector<int>& channels)
    : log_(memfd_create("ffmpeg", MFD_CLOEXEC), "cannot start ffmpeg") {
  arguments.insert(arguments.begin() + 1, {"-loglevel", "error"});
  const detail::Descriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC), "/dev/null");
  detail::ChildProcess::Launch launch{
      .arguments = std::move(arguments),
      .descriptors = {{0, nothing.get()}, {1, nothing.get()}, {2, log_.get()}}};
  std::vector<detail::Descriptor> theirs;
  for (const int channel : channels) {
    std::array<int, 2> ends = {-1, -1};
    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
    channels_[channel] = detail::Descriptor(ends[0], "cannot start ffmpeg");
    launch.descriptors[channel] = theirs.emplace_back(ends[1], "cannot start ffmpeg").get();
  }
  process_.emplace(launch);
}

std::size_t Ffmpeg::Read(int channel, char* bytes, std::size_t count) {
  std::size_t done = 0;
  while (done < count) {
    const ssize_t got = read(channels_.at(channel).get(), bytes + done, count - done);
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) break;
    done += got;
  }
  return done;
}

std::string Ffmpeg::ReadLine(int channel) {
  std::string line;
  for (char letter = 0; Read(channel, &letter, 1) == 1 && letter != '\n';) line += letter;
  return line;
}

bool Ffmpeg::Write(int channel, const char* bytes, std::size_t count) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t sent =
        send(channels_.at(channel).get(), bytes + done, count - done, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    done += std::max<ssize_t>(sent, 0);
  }
  return true;
}

Ffmpeg::Ending Ffmpeg::Finish() {
  channels_.clear();
  const detail::ChildProcess::Ending ending = process_->Wait();
  std::string text(400, '\0');
  text.resize(std::max<ssize_t>(pread(log_.get(), text.data(), text.size(), 0), 0));
  text = detail::Join(detail::Split(detail::Trim(text), '\n'), "; ");
  const bool failed = ending.status != 0 || ending.signal != 0;
  return {failed, failed && text.empty() ? "ffmpeg " + ending.InWords() : text};
}

}  // namespace skopos::recording
