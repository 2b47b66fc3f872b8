#include "rooms/decoration.hpp"

#include <algorithm>
#include <cmath>

#include "render/patterns.hpp"
#include "rooms/furniture.hpp"
#include "skopos/core/detail/aruco.hpp"

namespace skopos::sim {
namespace {

// How far each stands off its wall. A marker may hang over a picture.
constexpr double kPictureOffsetM = 0.001;
constexpr double kMarkerOffsetM = 0.002;

constexpr double kBayM = 1.1;  // The stretch of wall that has one picture.
constexpr int kMaxBays = 50;
constexpr int kSheetCells = detail::kMarkerCells + 2;  // With a white margin.

// An upright rectangle about a point, which shows a whole texture to its front.
Piece Sheet(const Eigen::Vector3d& centre, double facing_rad, double offset_m,
            const Eigen::Vector2d& size_m, const Surface& surface) {
  const Eigen::Vector2f half = size_m.cast<float>() / 2;
  auto mesh = std::make_shared<const Mesh>(Mesh{.vertices = {{0, -half.x(), -half.y()},
                                                             {0, half.x(), -half.y()},
                                                             {0, half.x(), half.y()},
                                                             {0, -half.x(), half.y()}},
                                                .triangles = {{0, 1, 2}, {0, 2, 3}},
                                                .uvs = {{0, 1}, {1, 1}, {1, 0}, {0, 0}}});
  return {.model = MakeModel(std::move(mesh), surface),
          .body_from_piece =
              MakePose(centre) * MakePlanarPose(0, 0, facing_rad) * MakePose({offset_m, 0, 0})};
}

ColourImage PrintMarker(int id) {
  constexpr int kCellPx = 64;
  const detail::MarkerPattern pattern = detail::PatternOfMarker(id);
  ColourImage sheet(kSheetCells * kCellPx, kSheetCells * kCellPx, {235, 235, 235});
  for (int y = 0; y < detail::kMarkerCells * kCellPx; ++y) {
    for (int x = 0; x < detail::kMarkerCells * kCellPx; ++x) {
      if (!pattern[y / kCellPx][x / kCellPx]) sheet(x + kCellPx, y + kCellPx) = {30, 30, 30};
    }
  }
  return sheet;
}

}  // namespace

void HangPictures(const Wall& wall, Random random, std::vector<Piece>& pieces) {
  const std::array<Eigen::Vector2d, 4> corners = wall.Corners();
  const double height_m = std::min(wall.height_m, 2.0);
  for (int side = 0; side < 4; ++side) {
    const Eigen::Vector2d along = corners[(side + 1) % 4] - corners[side];
    const int bays = std::min(static_cast<int>(std::lround(along.norm() / kBayM)), kMaxBays);
    for (int bay = 0; bay < bays; ++bay) {
      const double room_m = std::min(along.norm() / bays, kBayM);
      const Eigen::Vector2d size_m{random.Uniform(0.5, 0.85) * room_m,
                                   random.Uniform(0.3, 0.5) * height_m};
      const Eigen::Vector2d at = corners[side] + along * ((bay + 0.5) / bays);
      const double z = size_m.y() / 2 + random.Uniform(0.05, 0.4) * height_m;
      const Rgb colour = Varied({160, 160, 160}, 60, random);
      pieces.push_back(Sheet({at.x(), at.y(), z}, std::atan2(-along.x(), along.y()),
                             kPictureOffsetM, size_m,
                             {colour, MakePattern(Pattern::kPatches, colour)}));
    }
  }
}

void ShowLandmark(const Landmark& landmark, std::vector<Piece>& pieces) {
  const Eigen::Vector2d& at = landmark.position_m;
  if (!landmark.marker) {
    pieces.push_back(Piece::Of(Shape::OfCylinder(0.08, 0.6), {.colour = {235, 125, 25}},
                               MakePose({at.x(), at.y(), 0})));
    return;
  }
  const Marker& marker = *landmark.marker;
  const double facing_rad = ToRadians(marker.facing_deg);
  const double side_m = marker.size_m * kSheetCells / detail::kMarkerCells;
  const auto print = std::make_shared<const Texture>([id = marker.id] { return PrintMarker(id); });
  pieces.push_back(Sheet({at.x(), at.y(), marker.height_m}, facing_rad, kMarkerOffsetM,
                         {side_m, side_m}, {.texture = print}));

  constexpr double kStandM = 0.02;
  const Pose behind = MakePlanarPose(at.x(), at.y(), facing_rad) * MakePose({-kStandM / 2, 0, 0});
  const double top_m = marker.height_m + side_m / 2;
  pieces.push_back(Piece::Of(Shape::OfBox({kStandM, side_m, side_m}), {},
                             behind * MakePose({0, 0, marker.height_m})));
  pieces.push_back(Piece::Of(Shape::OfCylinder(kStandM, top_m), {}, behind));
}

}  // namespace skopos::sim
