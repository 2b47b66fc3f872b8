#include "paint/film.hpp"

#include <fmt/format.h>

#include <opencv2/imgproc.hpp>

#include "paint/lettering.hpp"
#include "paint/painter.hpp"
#include "skopos/core/opencv.hpp"

namespace skopos::runner {
namespace {

constexpr Rgb kGround = {13, 15, 20};
constexpr Rgb kText = {228, 232, 238};
constexpr Rgb kSoftText = {148, 158, 174};
constexpr int kBarPx = 40;  // Above and below the pictures.
constexpr int kSidePx = 424;
constexpr int kGapPx = 4;
constexpr float kLetterPx = 22;
constexpr float kLabelPx = 17;
constexpr std::int64_t kLongestStill = 60;  // Pictures; a longer gap in a recording is cut short.

ColourImage Resized(const ColourImage& image, double scale) {
  ColourImage resized(std::max(1, static_cast<int>(scale * image.width())),
                      std::max(1, static_cast<int>(scale * image.height())));
  cv::Mat target = AsMat(resized);
  cv::resize(AsMat(image), target, target.size(), 0, 0,
             scale < 0.5 ? cv::INTER_AREA : cv::INTER_LINEAR);
  return resized;
}

void PasteInMiddle(const ColourImage& image, const cv::Rect& place, ColourImage& canvas) {
  if (image.empty()) return;
  const cv::Point spare(place.width - image.width(), place.height - image.height());
  AsMat(image).copyTo(AsMat(canvas)({place.tl() + spare / 2, AsMat(image).size()}));
}

}  // namespace

Film::Film(const VideoOptions& options, std::string title)
    : writer_(options.file, kRateHz, options.overwrite),
      speed_(options.speed),
      title_(std::move(title)) {}

std::int64_t Film::PicturesBy(Time elapsed) const {
  return 1 + static_cast<std::int64_t>(ToSeconds(elapsed) / speed_ * kRateHz);
}

void Film::Add(const Snapshot& snapshot) {
  const std::int64_t due = PicturesBy(snapshot.elapsed) - pictures_;
  pictures_ += due;
  if (snapshot.cameras.empty() && !snapshot.has_robots) return;
  const ColourImage picture = Compose(snapshot);
  for (std::int64_t i = 0; i < std::min(due, kLongestStill); ++i) writer_.Add(picture);
}

ColourImage Film::Paint(View view, const Snapshot& snapshot, int width, int height) {
  const auto mark = [&](Strokes strokes, ColourImage& image) {
    if (width <= kSidePx) strokes.labels.clear();  // They would hide what they name.
    runner::Paint(std::move(strokes), kLabelPx, image);
  };
  if (view == View::kScene) {
    framing_.Include(snapshot);
    const Orbit orbit = framing_.Fit(static_cast<double>(width) / height);
    const Intrinsics lens = Orbit::Lens(width, height);
    ColourImage image = scene_painter_.Paint(snapshot.layers, snapshot.cameras, orbit, lens);
    mark(projector_.InScene(snapshot.layers, lens, orbit.SceneFromEye()), image);
    return image;
  }
  const Frame& frame = snapshot.cameras.front().frame;
  if (view == View::kColour ? !frame.colour : !frame.depth) return {};
  const ColourImage whole =
      view == View::kColour ? *frame.colour : depth_colours_.Paint(*frame.depth);
  const double scale = std::min(static_cast<double>(width) / whole.width(),
                                static_cast<double>(height) / whole.height());
  ColourImage image = Resized(whole, scale);
  mark(projector_.OverFrame(snapshot.layers, snapshot.cameras.front(), true, scale), image);
  return image;
}

ColourImage Film::Compose(const Snapshot& snapshot) {
  const Frame* frame = snapshot.cameras.empty() ? nullptr : &snapshot.cameras.front().frame;
  has_colour_ = has_colour_ || (frame != nullptr && frame->colour);
  has_depth_ = has_depth_ || (frame != nullptr && frame->depth);
  std::vector<View> views;  // The first is the large one.
  if (snapshot.has_robots) views.push_back(View::kScene);
  if (has_colour_) views.push_back(View::kColour);
  if (has_depth_) views.push_back(View::kDepth);
  if (!snapshot.has_robots && frame != nullptr && frame->intrinsics) views.push_back(View::kScene);

  ColourImage canvas(kWidth, kHeight, kGround);
  const int height = kHeight - 2 * kBarPx;
  for (int i = 0; i < std::ssize(views); ++i) {
    const cv::Rect place =
        i == 0 ? cv::Rect(0, kBarPx, views.size() > 1 ? kWidth - kSidePx - kGapPx : kWidth, height)
               : cv::Rect(kWidth - kSidePx, kBarPx + (i - 1) * (height + kGapPx) / 2, kSidePx,
                          (height - kGapPx) / 2);
    PasteInMiddle(Paint(views[i], snapshot, place.width, place.height), place, canvas);
  }

  const std::string clock = fmt::format("{:.2f} s", ToSeconds(snapshot.elapsed));
  Letter(title_, {12, 9}, kLetterPx, kSoftText, canvas);
  Letter(clock, {kWidth - 12 - WidthOf(clock, kLetterPx), 9}, kLetterPx, kSoftText, canvas);
  const auto centre = [&](const std::string& text, float top) {
    const float left = std::max(12.F, (kWidth - WidthOf(text, kLetterPx)) / 2);
    Letter(text, {left, top}, kLetterPx, kText, canvas);
  };
  if (snapshot.screen) centre(snapshot.screen->title, 9);
  centre(snapshot.Caption(), kHeight - 31);
  return canvas;
}

}  // namespace skopos::runner
