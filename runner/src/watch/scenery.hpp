#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "report/drawings.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/runner/detail/snapshot.hpp"
#include "watch/trail.hpp"

namespace skopos::runner {

// Keeps the latest of everything that can be drawn, and places it all in one scene.
//
// The scene is the truth's world. A stage that starts from its own origin, as odometry does, is
// laid over it at its first pose.
class Scenery {
 public:
  Scenery(const Knowledge& knowledge, const Devices& devices);

  void AddFrame(const Frame& frame);
  void SetTruth(const std::vector<Value>& truth, bool is_of_frame);

  // `subject` is the one that an empty one stands for; `true_pose` is of the same, if known. Only
  // what `counts` went to estimate/.
  void Add(const Value& value, const std::string& subject, bool counts,
           const std::optional<Pose>& true_pose);

  // Call it after the stages have handled the frame.
  void PlaceCamera(const std::string& name);

  void StartLeg();

  // Of the world in which a stage's poses are.
  Pose SceneFromWorld(const std::string& stage) const;

  // That of the path of a stage's robot or camera, once it has one.
  Rgb PathColour(const Value& value, const std::string& subject) const;

  void Fill(Snapshot& snapshot);

 private:
  using Key = std::tuple<std::string, std::string_view, std::string>;  // Stage, type and subject.

  struct Entry {
    Value value;
    bool counts = true;
    std::int64_t frame = 0;
    bool is_drawn = false;
    std::shared_ptr<const Drawing> drawing;  // Null if it has no picture.
  };
  struct Path {
    Trail trail;
    Rgb colour;
  };
  struct Anchor {
    Pose scene_from_world = Pose::Identity();
    bool awaits_truth = false;
  };

  void Follow(const Key& key, const Pose& pose, const std::optional<Pose>& true_pose, bool counts);
  std::optional<Pose> Locate(std::string_view type, const std::string& subject) const;
  Pose Upright() const;
  bool Rides(const Key& key) const;
  void Distinguish(const Key& key, Drawing& drawing) const;
  void AddEstimates(std::vector<Layer>& layers);
  void AddTruth(std::vector<Layer>& layers) const;
  Pose SceneFromSpace(const Drawing& drawing, const Pose& scene_from_world) const;

  const Knowledge& knowledge_;
  const Devices& devices_;
  Illustrator illustrator_;
  std::shared_ptr<const Drawing> map_;
  std::vector<CameraView> cameras_;  // Those that have given a frame, in the rig's order.
  std::int64_t frames_ = 0;          // Of the first camera.
  std::map<Key, Entry> latest_;
  std::map<Key, Path> paths_;
  std::map<Key, Trail> true_paths_;
  std::map<std::string, Anchor> anchors_;  // By stage.
  std::string leading_stage_;              // Whose world other stages draw in.
  std::vector<Value> true_movers_;
  std::vector<Value> truth_at_frame_;
};

}  // namespace skopos::runner
