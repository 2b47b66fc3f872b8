#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "parts/likelihood/observation.hpp"

namespace skopos::algorithms {

// The nearest pixel. It is wrong only far outside any image.
inline Eigen::Vector2i Rounded(const Eigen::Vector2f& pixel) {
  static constexpr float kBeyond = 2 * kMaxImageSide;
  const auto round = [](float place) {
    return static_cast<int>(std::clamp(place, -kBeyond, kBeyond) + (kBeyond + 0.5F)) -
           static_cast<int>(kBeyond);
  };
  return {round(pixel.x()), round(pixel.y())};
}

// A pinhole camera's frame, with which of its pixels the table and the known bodies account for.
class Sight {
 public:
  static constexpr int kOwnerStridePx = 2;
  static constexpr int kNobody = -1;

  explicit Sight(const PartTrackerOptions& options)
      : pixels_(options.pixels), uses_colour_(options.uses_colour) {}

  // Leaves every pixel without an owner.
  void Take(const Frame& pinhole, const std::optional<Table>& table) {
    frame_ = pinhole;
    if (!uses_colour_) frame_.colour.reset();
    table_ = table;
    focal_px_ = Eigen::Array2d(camera().fx, camera().fy).cast<float>();
    per_focal_ = focal_px_.inverse();
    centre_px_ = Eigen::Array2d(camera().cx, camera().cy).cast<float>();
    if (table) up_ = table->up.cast<float>();
    Disown();
  }

  Time time() const { return frame_.time; }
  const Intrinsics& camera() const { return *frame_.intrinsics; }
  const DepthImage& depth() const { return *frame_.depth; }
  const ColourImage* colour() const { return frame_.colour.get(); }
  double colour_lag_s() const { return colour() ? ToSeconds(frame_.colour_time - time()) : 0; }
  const std::optional<Table>& table() const { return table_; }
  float focal_px() const { return focal_px_.x(); }

  float DepthAt(const Eigen::Vector2i& pixel) const {
    return ReadingAt(depth(), pixel.x(), pixel.y());
  }

  // How far a reading may be from the surface that it shows: noise, and the model's error.
  float Sigma(float depth_m) const { return pixels_.Sigma(depth_m); }

  Eigen::Vector2f Project(const Eigen::Vector3f& point) const {
    return point.head<2>().array() / point.z() * focal_px_ + centre_px_;
  }
  Eigen::Vector3f Unproject(const Eigen::Vector2i& pixel, float depth_m) const {
    const Eigen::Array2f ray = (pixel.cast<float>().array() - centre_px_) * per_focal_;
    return {ray.x() * depth_m, ray.y() * depth_m, depth_m};
  }

  // Whether a reading is of the table's plane, or of something beyond it.
  bool IsTable(const Eigen::Vector2i& pixel, float depth_m) const {
    return table_ && depth_m > 0 &&
           up_.dot(Unproject(pixel, depth_m)) + table_->camera_height_m < Sigma(depth_m);
  }

  // Parts own pixels by their index, and fixtures by the numbers that follow.
  int OwnerOf(const Eigen::Vector2i& pixel) const {
    const int x = pixel.x() / kOwnerStridePx;
    const int y = pixel.y() / kOwnerStridePx;
    return owners_.Contains(x, y) ? owners_(x, y) : kNobody;
  }
  void Give(const Eigen::Vector2i& pixel, int owner) {
    owners_(pixel.x() / kOwnerStridePx, pixel.y() / kOwnerStridePx) =
        static_cast<std::int16_t>(owner);
  }
  void Disown() {
    const Intrinsics grid = GridOf(camera(), kOwnerStridePx);
    if (owners_.width() != grid.width || owners_.height() != grid.height) {
      owners_ = {grid.width, grid.height};
    }
    std::ranges::fill(owners_.pixels(), kNobody);
  }

 private:
  PixelModel pixels_;
  bool uses_colour_;
  Frame frame_;
  std::optional<Table> table_;
  Eigen::Array2f focal_px_;
  Eigen::Array2f per_focal_;
  Eigen::Array2f centre_px_;
  Eigen::Vector3f up_;
  Image<std::int16_t> owners_;
};

}  // namespace skopos::algorithms
