#include "parts/rectifier.hpp"

#include <cmath>

namespace skopos::algorithms {
namespace {

// The camera's field of view, in the pixels of the same camera without its distortion.
Eigen::AlignedBox2d UndistortedField(const Intrinsics& camera) {
  const Eigen::Vector2d last(camera.width - 1, camera.height - 1);
  Eigen::AlignedBox2d field(Eigen::Vector2d::Zero(), last);
  for (const double x : {0.0, last.x()}) {
    for (const double y : {0.0, last.y()}) {
      const Eigen::Vector3d ray = camera.Unproject({x, y});
      field.extend(
          Eigen::Vector2d(camera.fx * ray.x() + camera.cx, camera.fy * ray.y() + camera.cy));
    }
  }
  return field.intersection({-0.25 * last, 1.25 * last});  // A fish-eye's has no bound.
}

template <class Pixel>
std::shared_ptr<const Image<Pixel>> Remap(const Image<Pixel>& image, const Intrinsics& pinhole,
                                          const std::vector<int>& sources) {
  auto result = std::make_shared<Image<Pixel>>(pinhole.width, pinhole.height);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (sources[i] >= 0) result->pixels()[i] = image.pixels()[sources[i]];
  }
  return result;
}

}  // namespace

Frame Rectifier::Apply(const Frame& frame) {
  const Intrinsics& camera = *frame.intrinsics;
  Frame result = frame;
  if (frame.colour &&
      (frame.colour->width() != camera.width || frame.colour->height() != camera.height)) {
    result.colour.reset();
  }
  if (!camera.IsDistorted()) return result;
  if (camera != camera_) LayOut(camera);
  result.intrinsics = pinhole_;
  result.depth = Remap(*frame.depth, pinhole_, sources_);
  if (result.colour) result.colour = Remap(*frame.colour, pinhole_, sources_);
  return result;
}

void Rectifier::LayOut(const Intrinsics& camera) {
  const Eigen::AlignedBox2d field = UndistortedField(camera);
  camera_ = camera;
  pinhole_ = {.width = static_cast<int>(field.sizes().x()) + 1,
              .height = static_cast<int>(field.sizes().y()) + 1,
              .fx = camera.fx,
              .fy = camera.fy,
              .cx = camera.cx - std::round(field.min().x()),
              .cy = camera.cy - std::round(field.min().y())};
  sources_.clear();
  const Eigen::Array2d size(camera.width, camera.height);
  for (int y = 0; y < pinhole_.height; ++y) {
    for (int x = 0; x < pinhole_.width; ++x) {
      const Eigen::Array2d pixel = camera.Project(pinhole_.Unproject({x, y})).array().round();
      const bool is_seen = (pixel >= 0).all() && (pixel < size).all();
      sources_.push_back(is_seen ? static_cast<int>(pixel.y() * camera.width + pixel.x()) : -1);
    }
  }
}

}  // namespace skopos::algorithms
