#pragma once

#include "parts/hybrid/colour_model.hpp"
#include "parts/hybrid/sight.hpp"
#include "parts/model/part_model.hpp"

namespace skopos::algorithms {

// How a frame bears a pose out, in shares of the part's silhouette. The rest of that is hidden.
struct Agreement {
  double matching = 0;      // At about the rendered depth, and neither the table nor another body.
  double supporting = 0;    // Those of them that are not of a wrong colour.
  double contradicted = 0;  // The camera sees through the part.
  double taken = 0;         // At about the rendered depth, but another body's.
};

// What a frame says about one part, which is near a given place.
class Evidence {
 public:
  static constexpr float kUnknown = 0.5F;
  static constexpr float kPlausible = 0.3F;  // A lesser chance speaks against a pixel.
  static constexpr float kMatchSigmas = 1.5F;
  static constexpr float kApartSigmas = 2.5F;

  // `colours` may be null. The velocity tells where the colour image, taken a little earlier or
  // later than depth, shows the part.
  Evidence(const Sight& sight, const PartModel& model, const ColourModel* colours, int owner,
           int least_stride_px, const Eigen::Vector3d& centre,
           const Eigen::Vector3d& velocity_m_per_s = Eigen::Vector3d::Zero());

  const Sight& sight() const { return sight_; }
  const PartModel& model() const { return model_; }
  bool has_colour() const { return colours_ != nullptr; }
  bool has_telling_colour() const { return has_colour() && colours_->is_telling(); }
  const Eigen::Vector2f& colour_shift_px() const { return colour_shift_px_; }

  // The grid on which the part is drawn has a few hundred pixels on it, however large it looks.
  int stride_px() const { return stride_px_; }
  const Intrinsics& grid() const { return grid_; }
  double typical_cells() const { return typical_cells_; }

  // The chance that a pixel of the colour image shows the part.
  float ChanceAt(const Eigen::Vector2i& colour_pixel) const {
    if (!has_colour() || !sight_.colour()->Contains(colour_pixel.x(), colour_pixel.y())) {
      return kUnknown;
    }
    return colours_->Chance(
        ColourModel::BinOf((*sight_.colour())(colour_pixel.x(), colour_pixel.y())));
  }

  // The same for a pixel of the depth image.
  float ChanceOf(const Eigen::Vector2i& pixel) const { return ChanceAt(pixel + whole_shift_px_); }

  bool IsAnothers(const Eigen::Vector2i& pixel) const {
    const int owner = sight_.OwnerOf(pixel);
    return owner != Sight::kNobody && owner != owner_;
  }

  // Whether a reading is of the table or another body. A flat part is told from the table by its
  // colour alone.
  bool IsExplained(const Eigen::Vector2i& pixel, float depth_m) const {
    return IsAnothers(pixel) || (!is_flat_ && sight_.IsTable(pixel, depth_m));
  }

  // The part's inverse depth on the grid. It lasts until this thread's next call.
  const Patch& Render(const Pose& pose) const { return Render(pose, grid_); }

  Agreement Inspect(const Pose& pose) const;

  // Makes the part the owner of the pixels that support it and have none, in the sight that this
  // evidence is of. Returns the share of the supporting pixels that had one.
  double Claim(const Pose& pose, Sight& sight) const;

  // Shows a model the colours on the part and around it.
  void Teach(const Pose& pose, ColourModel& colours) const;

 private:
  const Patch& Render(const Pose& pose, const Intrinsics& grid) const;

  const Sight& sight_;
  const PartModel& model_;
  const ColourModel* colours_;
  int owner_;
  int stride_px_ = 1;
  Intrinsics grid_;
  double typical_cells_ = 1;
  bool is_flat_ = false;
  Eigen::Vector2f colour_shift_px_;
  Eigen::Vector2i whole_shift_px_;
};

// Whether a part is too thin for depth to tell it from the table that it lies on.
bool IsFlat(const PartModel& model, const Sight& sight, double depth_m);

// A rendering's inverse depth at any cell of its grid; 0 where the part is not.
inline float NearnessAt(const Patch& rendering, int x, int y) {
  const Window& window = rendering.window();
  const bool is_inside =
      x >= window.left && x < window.right && y >= window.top && y < window.bottom;
  return is_inside ? *rendering.At(x, y) : 0;
}

}  // namespace skopos::algorithms
