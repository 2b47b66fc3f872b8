#pragma once

#include <cstdint>
#include <string>

#include "skopos/recording/detail/video_writer.hpp"
#include "skopos/runner/detail/scene_view.hpp"
#include "skopos/runner/detail/session.hpp"
#include "skopos/runner/detail/strokes.hpp"

namespace skopos::runner {

// A run as a video, laid out like the viewer's pictures and made with no display.
class Film {
 public:
  static constexpr int kWidth = 1280;
  static constexpr int kHeight = 720;
  static constexpr double kRateHz = 30;

  // Throws InputError if the file cannot be made.
  Film(const VideoOptions& options, std::string title);

  bool IsDue(Time elapsed) const { return PicturesBy(elapsed) > pictures_; }
  void Add(const Snapshot& snapshot);
  void Close() { writer_.Close(); }

 private:
  enum class View { kColour, kDepth, kScene };

  std::int64_t PicturesBy(Time elapsed) const;
  ColourImage Compose(const Snapshot& snapshot);
  ColourImage Paint(View view, const Snapshot& snapshot, int width, int height);

  recording::VideoWriter writer_;
  double speed_;
  std::string title_;
  std::int64_t pictures_ = 0;
  bool has_colour_ = false;
  bool has_depth_ = false;
  Projector projector_;
  DepthColours depth_colours_;
  Framing framing_;
  ScenePainter scene_painter_;
};

}  // namespace skopos::runner
