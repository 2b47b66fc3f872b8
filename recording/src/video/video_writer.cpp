#include "skopos/recording/detail/video_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "paths.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/new_file.hpp"
#include "video/ffmpeg.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

constexpr std::array kExtensions = {".mp4", ".mkv", ".mov", ".webm", ".avi", ".gif"};

std::vector<std::string> EncoderArguments(const fs::path& file, double rate_hz, int width,
                                          int height) {
  std::vector<std::string> arguments = {"ffmpeg",
                                        "-y",
                                        "-f",
                                        "rawvideo",
                                        "-pixel_format",
                                        "rgb24",
                                        "-video_size",
                                        fmt::format("{}x{}", width, height),
                                        "-framerate",
                                        fmt::format("{}", rate_hz),
                                        "-i",
                                        "pipe:0"};
  const std::string extension = LowerExtension(file);
  if (extension != ".gif") {  // What every player can show.
    arguments.insert(arguments.end(),
                     {"-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-pix_fmt", "yuv420p"});
  }
  if (extension == ".avi") arguments.insert(arguments.end(), {"-q:v", "3"});
  if (std::ranges::count(kExtensions.begin(), kExtensions.begin() + 3, extension) > 0) {
    arguments.insert(arguments.end(), {"-preset", "veryfast", "-crf", "20"});
  }
  arguments.push_back(FfmpegFile(file));
  return arguments;
}

}  // namespace

class VideoWriter::Encoder : public Ffmpeg {
 public:
  Encoder(const fs::path& file, double rate_hz, const ColourImage& first)
      : Ffmpeg(EncoderArguments(file, rate_hz, first.width(), first.height()), {0}),
        size(first.width(), first.height()) {}

  std::pair<int, int> size;
};

VideoWriter::VideoWriter(fs::path file, double rate_hz, bool overwrite)
    : file_(std::move(file)), rate_hz_(rate_hz) {
  if (std::ranges::count(kExtensions, LowerExtension(file_)) == 0) {
    throw InputError(fmt::format("cannot write {}: a video's name ends in one of {}",
                                 file_.string(), fmt::join(kExtensions, ", ")));
  }
  CheckNewFile(file_, overwrite);
  RequireFfmpeg(file_);
}

VideoWriter::~VideoWriter() = default;

void VideoWriter::Add(const ColourImage& image) {
  if (!encoder_) {
    fs::create_directories(fs::absolute(file_).parent_path());
    encoder_ = std::make_unique<Encoder>(file_, rate_hz_, image);
  }
  if (encoder_->size != std::pair(image.width(), image.height())) {
    throw std::invalid_argument("the frames of a video must all have one size");
  }
  const auto* bytes = reinterpret_cast<const char*>(image.row(0));
  if (encoder_->Write(0, bytes, image.pixels().size_bytes())) return;
  Close();
  throw std::runtime_error(fmt::format("cannot write {}: ffmpeg ended early", file_.string()));
}

void VideoWriter::Close() {
  if (!encoder_) return;
  const Ffmpeg::Ending ending = std::exchange(encoder_, nullptr)->Finish();
  if (ending.failed) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", file_.string(), ending.words));
  }
}

}  // namespace skopos::recording
