#include "skopos/core/map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace skopos {
namespace {

constexpr double kMaxCoordinateM = 1e4;
constexpr double kMinWallLengthM = 0.001;

template <class T>
const T* FindNamed(const std::vector<T>& items, std::string_view name) {
  const auto item = std::ranges::find(items, name, &T::name);
  return item == items.end() ? nullptr : &*item;
}

void AddPoint(OptionSet& options, const char* name, Eigen::Vector2d& point, const char* help) {
  options.Add(name, point, help).Unit("m").Range(-kMaxCoordinateM, kMaxCoordinateM).Required();
}

void CheckMarkerIds(const std::vector<Landmark>& landmarks, const Setting& given) {
  std::map<int, std::string> owners;
  for (const Landmark& landmark : landmarks) {
    if (!landmark.marker) continue;
    const auto [owner, is_new] = owners.emplace(landmark.marker->id, landmark.name);
    if (is_new) continue;
    given.Near(landmark.name)
        .Near("marker")
        .Fail(fmt::format("the landmark '{}' already has marker {}", owner->second, owner->first));
  }
}

}  // namespace

void Marker::Declare(OptionSet& options) {
  options.Add("id", id, "Its number in ArUco's dictionary 4x4_250").Range(0, kIds - 1).Required();
  options.Add("size", size_m, "The side of the black square").Unit("m").Range(0.01, 2);
  options.Add("facing_deg", facing_deg, "The heading that its printed side faces")
      .Unit("deg")
      .Range(-360, 360);
  options.Add("height", height_m, "Of its centre above the floor").Unit("m").Range(0, 10);
}

void Landmark::Declare(OptionSet& options) {
  AddPoint(options, "position", position_m, "x and y");
  options.Add("marker", marker, "The printed marker that hangs there");
}

std::array<Eigen::Vector2d, 4> Wall::Corners() const {
  const Eigen::Vector2d left = (to_m - from_m).unitOrthogonal() * (thickness_m / 2);
  return {from_m - left, to_m - left, to_m + left, from_m + left};
}

void Wall::Declare(OptionSet& options) {
  AddPoint(options, "from", from_m, "One end of its centre line");
  AddPoint(options, "to", to_m, "The other end");
  options.Add("thickness", thickness_m, "Across the line").Unit("m").Range(0.005, 100);
  options.Add("height", height_m, "Above the floor").Unit("m").Range(0.005, 100);
  options.Check([this](const Setting& given) {
    if ((to_m - from_m).norm() < kMinWallLengthM) given.Near("to").Fail("the wall has no length");
  });
}

Pose StartPose::WorldFromRobot() const {
  return MakePlanarPose(position_m.x(), position_m.y(), ToRadians(heading_deg));
}

void StartPose::Declare(OptionSet& options) {
  AddPoint(options, "position", position_m, "x and y");
  options.Add("heading_deg", heading_deg, "Counter-clockwise from x").Unit("deg").Range(-360, 360);
  options.Add("sigma", sigma_m, "Standard deviation of x and of y").Unit("m").Range(0, 100);
  options.Add("sigma_deg", sigma_deg, "Standard deviation of the heading")
      .Unit("deg")
      .Range(0, 180);
}

const Landmark* Map::FindLandmark(std::string_view name) const {
  return FindNamed(landmarks, name);
}

const StartPose* Map::FindStart(std::string_view robot) const { return FindNamed(starts, robot); }

void Map::Declare(OptionSet& options) {
  options.AddNamed("landmarks", landmarks, "Surveyed points that a robot can sight");
  options.Add("walls", walls, "Walls and large furniture");
  options.AddNamed("starts", starts, "Where each robot starts, if it is told");
  options.Check(
      [this](const Setting& given) { CheckMarkerIds(landmarks, given.Near("landmarks")); });
}

}  // namespace skopos
