#pragma once

#include <filesystem>
#include <memory>

#include "skopos/core/image.hpp"

namespace skopos::recording {

// Makes a video file with the program ffmpeg. The file's extension, such as .mp4, .mkv, .webm or
// .gif, decides the format. Use it from one thread.
class VideoWriter {
 public:
  // Throws InputError if ffmpeg is not installed, or the file is there and is not to be replaced.
  // Nothing is written before the first image.
  VideoWriter(std::filesystem::path file, double rate_hz, bool overwrite = false);
  ~VideoWriter();

  // The next frame. All have one size; an odd side is padded by a pixel. Throws
  // std::runtime_error with ffmpeg's words if that fails, as does Close.
  void Add(const ColourImage& image);

  // Without it, the file may not play.
  void Close();

 private:
  class Encoder;

  std::filesystem::path file_;
  double rate_hz_;
  std::unique_ptr<Encoder> encoder_;
};

}  // namespace skopos::recording
