#include "parts/likelihood/observation.hpp"

#include <cmath>
#include <numbers>

#include "skopos/core/trace.hpp"

namespace skopos::algorithms {
namespace {

// The camera's field of view, in the pixels of the same camera without its distortion.
Eigen::AlignedBox2d UndistortedField(const Intrinsics& camera) {
  const Eigen::Vector2d last(camera.width - 1, camera.height - 1);
  Eigen::AlignedBox2d field(Eigen::Vector2d::Zero(), last);
  if (!camera.IsDistorted()) return field;
  for (const double x : {0.0, last.x()}) {
    for (const double y : {0.0, last.y()}) {
      const Eigen::Vector3d ray = camera.Unproject({x, y});
      field.extend(
          Eigen::Vector2d(camera.fx * ray.x() + camera.cx, camera.fy * ray.y() + camera.cy));
    }
  }
  return field.intersection({-0.25 * last, 1.25 * last});  // A fish-eye's has no bound.
}

int GridSide(double extent_px, int stride_px) {
  return (static_cast<int>(extent_px) / stride_px / kBandRows + 1) * kBandRows;
}

}  // namespace

Observation::Observation(const PartTrackerOptions::Pixels& options, int stride_px, int parts)
    : options_(options),
      stride_px_(stride_px),
      model_(options),
      drift_(options),
      colour_odds_(parts) {}

void Observation::Update(Time time, const DepthImage& depth, const Intrinsics& camera,
                         std::span<const std::optional<Blob>> blobs) {
  SKOPOS_ZONE("sample the frame");
  drift_.Advance(std::max(0.0, ToSeconds(time - time_.value_or(time))));
  time_ = time;
  if (camera != camera_) LayOutGrid(camera);
  SampleDepth(depth);
  for (std::size_t part = 0; part < colour_odds_.size(); ++part) {
    const auto* mask = part < blobs.size() && blobs[part] ? blobs[part]->mask.get() : nullptr;
    if (mask != nullptr && mask->width() == camera.width && mask->height() == camera.height) {
      SampleColour(*mask, colour_odds_[part]);
    } else {
      std::ranges::fill(colour_odds_[part].values(), 1.0F);
    }
  }
}

void Observation::LayOutGrid(const Intrinsics& camera) {
  const Eigen::AlignedBox2d field = UndistortedField(camera);
  camera_ = camera;
  grid_ = {.width = GridSide(field.sizes().x(), stride_px_),
           .height = GridSide(field.sizes().y(), stride_px_),
           .fx = camera.fx / stride_px_,
           .fy = camera.fy / stride_px_,
           .cx = (camera.cx - std::round(field.min().x())) / stride_px_,
           .cy = (camera.cy - std::round(field.min().y())) / stride_px_};

  const Window whole{.right = grid_.width, .bottom = grid_.height};
  for (Patch* patch : {&depth_m_, &sharpness_per_m_, &tail_}) patch->Reset(whole);
  for (Patch& patch : colour_odds_) patch.Reset(whole);

  sources_.assign(depth_m_.values().size(), -1);
  const Eigen::Array2d size(camera.width, camera.height);
  for (int y = 0; y < grid_.height; ++y) {
    for (int x = 0; x < grid_.width; ++x) {
      const Eigen::Array2d pixel = camera.Project(grid_.Unproject({x, y})).array().round();
      if (!((pixel >= 0).all() && (pixel < size).all())) continue;
      sources_[depth_m_.At(x, y) - depth_m_.At(0, 0)] =
          static_cast<int>(pixel.y() * camera.width + pixel.x());
    }
  }
}

void Observation::SampleDepth(const DepthImage& depth) {
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const float z = sources_[i] < 0 ? 0 : depth.pixels()[sources_[i]];
    const bool is_read = z > 0 && std::isfinite(z);
    depth_m_.values()[i] = is_read ? z : 0;
    sharpness_per_m_.values()[i] =
        is_read ? 1 / (std::numbers::sqrt2_v<float> * model_.Sigma(z)) : 0;
    tail_.values()[i] = is_read ? model_.Tail(z) : 1;
  }
}

void Observation::SampleColour(const Image<std::uint8_t>& mask, Patch& odds) const {
  const auto match = static_cast<float>(options_.colour_match_odds);
  const auto miss = static_cast<float>(options_.colour_miss_odds);
  std::ranges::transform(sources_, odds.values().begin(), [&](int source) {
    if (source < 0) return 1.0F;
    return mask.pixels()[source] != 0 ? match : miss;
  });
}

}  // namespace skopos::algorithms
