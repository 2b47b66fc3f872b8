#include "report/world_drawings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace skopos::runner {
namespace {

constexpr double kSigmasFor95 = 2.4477;  // The root of chi-square's 95 % point, in two dimensions.
constexpr int kSides = 32;
constexpr double kRobotRadiusM = 0.17;
constexpr double kPyramidM = 0.12;
constexpr Rgb kWallColour = {125, 115, 105};
constexpr Rgb kLandmarkColour = {235, 125, 25};

// The image of the unit circle under `stretch`.
Drawing::Line Oval(const Eigen::Vector3d& centre, const Eigen::Matrix2d& stretch, Rgb colour) {
  Drawing::Line line{.colour = colour};
  for (int side = 0; side <= kSides; ++side) {
    const double angle_rad = 2 * std::numbers::pi * side / kSides;
    line.points.push_back(centre);
    line.points.back().head<2>() +=
        stretch * Eigen::Vector2d(std::cos(angle_rad), std::sin(angle_rad));
  }
  return line;
}

Eigen::Vector3d OnFloor(const Eigen::Vector2d& point) { return {point.x(), point.y(), 0}; }

// Only the foot of a wall, so that it hides nothing.
Drawing::Body Footing(const Wall& wall) {
  const Eigen::Vector2d along = wall.to_m - wall.from_m;
  const Eigen::Vector2d middle = wall.from_m + along / 2;
  const double height_m = std::min(wall.height_m, 0.25);
  return {std::make_shared<const Mesh>(MakeBox({along.norm(), wall.thickness_m, height_m})),
          MakePlanarPose(middle.x(), middle.y(), std::atan2(along.y(), along.x())) *
              MakePose({0, 0, height_m / 2}),
          kWallColour};
}

Drawing Labelled(const std::string& name, const Pose& pose,
                 const std::optional<Matrix6d>& covariance, Rgb colour) {
  Drawing drawing{.space = Drawing::Space::kWorld, .texts = {{name, pose.translation(), colour}}};
  if (covariance) drawing.lines.push_back(DrawEllipse(pose.translation(), *covariance, colour));
  return drawing;
}

}  // namespace

Drawing::Line DrawEllipse(const Eigen::Vector3d& centre, const Matrix6d& covariance, Rgb colour) {
  // Cholesky's factor, which here may be singular.
  const double xx = std::sqrt(std::max(covariance(0, 0), 0.0));
  const double yx = xx > 0 ? covariance(1, 0) / xx : 0;
  const double yy = std::sqrt(std::max(covariance(1, 1) - yx * yx, 0.0));
  return Oval(centre, kSigmasFor95 * Eigen::Matrix2d{{xx, 0}, {yx, yy}}, colour);
}

Drawing DrawRobot(const std::string& name, const RobotPose& pose, Rgb colour) {
  const Pose& at = pose.world_from_robot;
  Drawing drawing = Labelled(name, at, pose.covariance, colour);
  static const auto kDisc = std::make_shared<const Mesh>(MakeCylinder(2 * kRobotRadiusM, 0.09));
  drawing.bodies.push_back({kDisc, at, colour});
  drawing.lines.push_back(
      Oval(at.translation(), kRobotRadiusM * Eigen::Matrix2d::Identity(), colour));
  drawing.lines.push_back(
      {{at.translation(), at * Eigen::Vector3d(1.5 * kRobotRadiusM, 0, 0)}, colour});
  return drawing;
}

Drawing DrawCamera(const std::string& name, const CameraPose& pose, Rgb colour) {
  const Pose& at = pose.world_from_camera;
  Drawing drawing = Labelled(name, at, pose.covariance, colour);
  const auto corner = [&](double right, double down) -> Eigen::Vector3d {
    return at * Eigen::Vector3d(kPyramidM * Eigen::Vector3d(0.6 * right, 0.45 * down, 1));
  };
  const Eigen::Vector3d eye = at.translation();
  drawing.lines.push_back(
      {{corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1), corner(-1, -1)}, colour});
  drawing.lines.push_back({{corner(-1, -1), eye, corner(1, 1)}, colour});
  drawing.lines.push_back({{corner(1, -1), eye, corner(-1, 1)}, colour});
  return drawing;
}

Drawing DrawMap(const Map& map) {
  Drawing drawing{.space = Drawing::Space::kWorld};
  for (const Wall& wall : map.walls) {
    Drawing::Line& outline = drawing.lines.emplace_back(Drawing::Line{.colour = kWallColour});
    for (const Eigen::Vector2d& corner : wall.Corners()) outline.points.push_back(OnFloor(corner));
    outline.points.push_back(OnFloor(wall.Corners().front()));
    drawing.bodies.push_back(Footing(wall));
  }
  if (!map.landmarks.empty()) drawing.points.push_back({.colour = kLandmarkColour});
  for (const Landmark& landmark : map.landmarks) {
    drawing.points.back().points.push_back(OnFloor(landmark.position_m));
    drawing.texts.push_back({landmark.name, OnFloor(landmark.position_m), kLandmarkColour});
  }
  return drawing;
}

}  // namespace skopos::runner
