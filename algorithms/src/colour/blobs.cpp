#include "skopos/algorithms/colour/blobs.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "skopos/core/opencv.hpp"

namespace skopos::algorithms {
namespace {

using Mask = Image<std::uint8_t>;

// OpenCV's 8-bit HSV: hue in units of two degrees, the others from 0 to 255.
void Threshold(const cv::Mat& hsv, const HsvRange& range, cv::Mat& mask) {
  const auto select = [&](double from_deg, double to_deg, cv::Mat& selected) {
    cv::inRange(hsv, cv::Scalar(from_deg / 2, 255 * range.saturation[0], 255 * range.value[0]),
                cv::Scalar(to_deg / 2, 255 * range.saturation[1], 255 * range.value[1]), selected);
  };
  const auto [from_deg, to_deg] = range.hue_deg;
  if (from_deg <= to_deg) return select(from_deg, to_deg, mask);
  cv::Mat past_zero;
  select(from_deg, 360, mask);
  select(0, to_deg, past_zero);
  mask |= past_zero;
}

// An opening and then a closing. A square of even side has no middle, so each second step takes
// the mirrored anchor; cv::morphologyEx would shift the regions.
void Clean(int side_px, cv::Mat& mask) {
  const cv::Mat square = cv::Mat::ones(side_px, side_px, CV_8U);
  const cv::Point anchor(side_px / 2, side_px / 2);
  const cv::Point mirrored = cv::Point(side_px - 1, side_px - 1) - anchor;
  cv::erode(mask, mask, square, anchor);
  cv::dilate(mask, mask, square, mirrored);
  cv::dilate(mask, mask, square, anchor);
  cv::erode(mask, mask, square, mirrored);
}

Blob LargestRegion(const cv::Mat& mask, double full_area_px) {
  std::vector<std::vector<cv::Point>> contours;
  cv::findContours(mask, contours, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  double total_px = 0;
  cv::Moments largest;
  const std::vector<cv::Point>* outline = nullptr;
  for (const std::vector<cv::Point>& contour : contours) {
    const cv::Moments moments = cv::moments(contour);
    total_px += moments.m00;
    if (moments.m00 <= largest.m00) continue;
    largest = moments;
    outline = &contour;
  }
  Blob blob;
  if (outline == nullptr) return blob;
  blob.centre_px = {largest.m10 / largest.m00, largest.m01 / largest.m00};
  blob.confidence = largest.m00 / total_px * std::min(1.0, largest.m00 / full_area_px);
  for (const cv::Point& point : *outline) blob.outline_px.emplace_back(point.x, point.y);
  return blob;
}

}  // namespace

void BlobOptions::Declare(OptionSet& options) {
  options.Add("hue_tolerance_deg", hue_tolerance_deg, "How far a hue may be from the part's")
      .Unit("deg")
      .Range(1, 179);
  options
      .Add("min_saturation_share", min_saturation_share,
           "The share of the part's saturation that a pixel must have")
      .Range(0, 1);
  options.Add("min_value", min_value, "Darker pixels have no reliable hue").Range(0, 1);
  options.Add("cleaning_px", cleaning_px, "Narrower specks and gaps are removed")
      .Unit("px")
      .Range(1, 100);
  options.Add("full_area_px", full_area_px, "A region of fewer pixels gets less confidence")
      .Unit("px")
      .Range(1, 1e8);
}

std::optional<HsvRange> ColourRangeOf(const BlobOptions& options, const Part& part) {
  if (part.hsv || !part.colour) return part.hsv;
  cv::Mat_<cv::Vec3f> pixel(1, 1, cv::Vec3f(part.colour->r, part.colour->g, part.colour->b) / 255);
  cv::cvtColor(pixel, pixel, cv::COLOR_RGB2HSV);
  const double hue_deg = pixel(0)[0];
  const double saturation = pixel(0)[1];
  const double value = pixel(0)[2];

  constexpr double kGrey = 0.2;  // Less saturated paint is told by its brightness.
  if (saturation < kGrey) {
    return HsvRange{.saturation = {0, value < kGrey ? 1 : kGrey + 0.05},
                    .value = {std::max(0.0, 0.7 * value - 0.1), std::min(1.0, value + 0.15)}};
  }
  return HsvRange{.hue_deg = {std::fmod(hue_deg - options.hue_tolerance_deg + 360, 360),
                              std::fmod(hue_deg + options.hue_tolerance_deg, 360)},
                  .saturation = {options.min_saturation_share * saturation, 1},
                  .value = {options.min_value, 1}};
}

std::vector<Blob> FindBlobs(const BlobOptions& options, const ColourImage& image,
                            std::span<const HsvRange> ranges) {
  cv::Mat hsv;
  cv::cvtColor(AsMat(image), hsv, cv::COLOR_RGB2HSV);
  std::vector<Blob> blobs;
  for (const HsvRange& range : ranges) {
    const auto mask = std::make_shared<Mask>(image.width(), image.height());
    cv::Mat view = AsMat(*mask);
    Threshold(hsv, range, view);
    Clean(options.cleaning_px, view);
    blobs.emplace_back(LargestRegion(view, options.full_area_px)).mask = mask;
  }
  return blobs;
}

}  // namespace skopos::algorithms
