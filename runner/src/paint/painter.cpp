#include "paint/painter.hpp"

#include <opencv2/imgproc.hpp>

#include "paint/lettering.hpp"
#include "skopos/core/opencv.hpp"

namespace skopos::runner {
namespace {

constexpr int kFractionBits = 4;

cv::Scalar Ink(Rgb colour) { return cv::Vec3d(colour.r, colour.g, colour.b); }

cv::Point Fixed(const Eigen::Vector2f& point) {
  const Eigen::Array2i fixed = ((point.array() - 0.5F) * (1 << kFractionBits)).cast<int>();
  return {fixed.x(), fixed.y()};
}

}  // namespace

void Paint(Strokes strokes, float letter_px, ColourImage& image) {
  cv::Mat canvas = AsMat(image);
  for (const Strokes::Run& line : strokes.lines) {
    std::vector<cv::Point> points(line.points.size());
    std::ranges::transform(line.points, points.begin(), &Fixed);
    cv::polylines(canvas, points, false, Ink(line.colour), line.is_faint ? 1 : 2, cv::LINE_AA,
                  kFractionBits);
  }
  for (const Strokes::Run& dots : strokes.dots) {
    const int radius_px = dots.points.size() > 100 ? 1 : 3;
    for (const Eigen::Vector2f& point : dots.points) {
      cv::circle(canvas, Fixed(point), radius_px << kFractionBits, Ink(dots.colour), cv::FILLED,
                 cv::LINE_AA, kFractionBits);
    }
  }
  strokes.PlaceLabels(letter_px);
  for (const Strokes::Label& label : strokes.labels) {
    const cv::Rect plate(cv::Rect2f(label.at.x() - 3, label.at.y() - 1,
                                    WidthOf(label.text, letter_px) + 6, letter_px + 2));
    if (const cv::Rect shown = plate & cv::Rect({}, canvas.size()); !shown.empty()) {
      canvas(shown) *= 0.3;
    }
    Letter(label.text, label.at, letter_px, label.colour, image);
  }
}

}  // namespace skopos::runner
