#include "markers/stages.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "skopos/algorithms/markers/markers.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::algorithms {
namespace {

constexpr Rgb kOutlineColour = {40, 220, 90};

void Draw(const SeenMarker& marker, const std::string& name, Drawing& drawing) {
  Drawing::Line outline{.colour = kOutlineColour};
  for (int i = 0; i <= 4; ++i) outline.points.emplace_back(marker.corners_px[i % 4].homogeneous());
  drawing.texts.push_back({name, outline.points.front(), kOutlineColour});
  drawing.lines.push_back(std::move(outline));
}

class MarkerStage final : public Stage {
 public:
  using Options = MarkerOptions;

  MarkerStage(const Options& options, const Setup& setup)
      : options_(options), devices_(setup.devices) {
    for (const Landmark& landmark : setup.knowledge.map.landmarks) {
      if (const auto& marker = landmark.marker)
        known_[marker->id] = {landmark.name, marker->size_m};
    }
    if (known_.empty()) {
      throw InputError(
          "no landmark has a marker to look for; give one, as in 'map: {landmarks: {door: "
          "{position: [2, 0], marker: {id: 0, size: 0.16}}}}'");
    }
    if (std::ranges::all_of(devices_.cameras, &std::string::empty, &CameraDevice::base)) {
      throw InputError("markers are sighted from a robot, and no base carries a camera");
    }
  }

  void Step(Context& context) override {
    const auto& frame = context.Get<Frame>();
    const CameraDevice* camera = devices_.FindCamera(frame.camera);
    if (camera == nullptr || camera->base.empty() || !frame.intrinsics) return;
    // Two depth images may have been paired with one colour image, which is one measurement.
    if (std::exchange(last_times_[frame.camera], frame.colour_time) == frame.colour_time) return;

    Sightings sightings;
    Drawing drawing{.space = Drawing::Space::kImage};
    for (const SeenMarker& marker : FindMarkers(*frame.colour, *frame.intrinsics, options_)) {
      const auto known = known_.find(marker.id);
      if (known == known_.end()) {
        ++unknown_count_;
        continue;
      }
      const auto& [name, size_m] = known->second;
      const Eigen::Vector3d at =
          camera->base_from_camera * (marker.centre_in_camera_sides * size_m);
      sightings.seen.push_back({name, at.head<2>().norm(), std::atan2(at.y(), at.x())});
      Draw(marker, name, drawing);
      ++sighting_count_;
    }
    context.Publish(std::move(sightings), camera->base, frame.colour_time);
    context.Publish(std::move(drawing), frame.camera);
  }

  void Finish(Context& context) override {
    context.Publish(Number{sighting_count_}, "sightings");
    context.Publish(Number{unknown_count_}, "unknown");
  }

 private:
  struct Known {
    std::string name;
    double size_m = 0;
  };

  Options options_;
  const Devices& devices_;
  std::map<int, Known> known_;
  std::map<std::string, std::optional<Time>> last_times_;  // By camera.
  double sighting_count_ = 0;
  double unknown_count_ = 0;
};

}  // namespace

void RegisterMarkerStages(Registry& registry) {
  registry.Add<MarkerStage>("markers", "Turns the map's printed ArUco markers into sightings")
      .NeedsColour()
      .NeedsIntrinsics()
      .Provides<Sightings>();
}

}  // namespace skopos::algorithms
