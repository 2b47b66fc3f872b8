#include "watch/scenery.hpp"

#include <algorithm>

#include "report/world_drawings.hpp"
#include "skopos/algorithms/table/table.hpp"
#include "watch/charts.hpp"
#include "watch/poses.hpp"

namespace skopos::runner {
namespace {

constexpr Rgb kTruePath = {235, 235, 235};
constexpr Rgb kFrustum = {190, 198, 210};
constexpr std::size_t kMaxEntries = 4096;

bool IsMover(std::string_view type) {
  return type == RobotPose::kTypeName || type == CameraPose::kTypeName;
}

bool IsAtOrigin(const Pose& pose) {
  return pose.translation().norm() < 0.02 && AngleBetween(pose, Pose::Identity()) < ToRadians(1);
}

Pose Level() { return LookAt(Eigen::Vector3d::Zero(), Eigen::Vector3d::UnitY()); }

std::shared_ptr<const Drawing> Share(std::optional<Drawing> drawing) {
  return drawing ? std::make_shared<const Drawing>(std::move(*drawing)) : nullptr;
}

}  // namespace

Scenery::Scenery(const Knowledge& knowledge, const Devices& devices)
    : knowledge_(knowledge), devices_(devices), illustrator_(knowledge) {
  const Map& map = knowledge.map;
  if (!map.walls.empty() || !map.landmarks.empty()) map_ = Share(DrawMap(map));
}

void Scenery::AddFrame(const Frame& frame) {
  const auto place = [&](const CameraView& view) { return devices_.FindCamera(view.frame.camera); };
  auto view = std::ranges::lower_bound(cameras_, devices_.FindCamera(frame.camera), {}, place);
  if (view == cameras_.end() || view->frame.camera != frame.camera) {
    view = cameras_.emplace(view);
  }
  view->frame = frame;
  if (view == cameras_.begin()) ++frames_;
}

void Scenery::SetTruth(const std::vector<Value>& truth, bool is_of_frame) {
  true_movers_.clear();
  if (is_of_frame) truth_at_frame_.clear();
  for (const Value& value : truth) {
    if (IsMover(value.type())) {
      true_movers_.push_back(value);
      true_paths_[{"", value.type(), value.subject()}].Add(PoseOf(value)->pose.translation());
    } else if (is_of_frame) {
      truth_at_frame_.push_back(value);
    }
  }
}

void Scenery::Add(const Value& value, const std::string& subject, bool counts,
                  const std::optional<Pose>& true_pose) {
  const Key key(value.source(), value.type(), subject);
  if (latest_.size() >= kMaxEntries && !latest_.contains(key)) return;
  latest_.insert_or_assign(key, Entry{value, counts, frames_});
  if (IsMover(value.type())) Follow(key, PoseOf(value)->pose, true_pose, counts);
}

void Scenery::Follow(const Key& key, const Pose& pose, const std::optional<Pose>& true_pose,
                     bool counts) {
  const auto& [stage, type, subject] = key;
  const auto [anchor, is_first] = anchors_.try_emplace(stage);
  if (is_first && IsAtOrigin(pose) && knowledge_.map.FindStart(subject) == nullptr) {
    anchor->second = {type == CameraPose::kTypeName ? Level() : Pose::Identity(), true};
  }
  if (anchor->second.awaits_truth && true_pose) anchor->second = {*true_pose * pose.inverse()};
  if (counts) leading_stage_ = stage;
  const auto path = paths_.try_emplace(key, Path{.colour = SeriesColour(paths_.size())}).first;
  path->second.trail.Add(pose.translation());
}

void Scenery::StartLeg() {
  for (auto& [key, path] : paths_) path.trail = {};
  true_paths_.clear();
  anchors_.clear();
}

Pose Scenery::SceneFromWorld(const std::string& stage) const {
  auto anchor = anchors_.find(stage);
  if (anchor == anchors_.end()) anchor = anchors_.find(leading_stage_);
  return anchor == anchors_.end() ? Pose::Identity() : anchor->second.scene_from_world;
}

Rgb Scenery::PathColour(const Value& value, const std::string& subject) const {
  const auto path = paths_.find({value.source(), value.type(), subject});
  return path != paths_.end() ? path->second.colour : SeriesColour(0);
}

std::optional<Pose> Scenery::Locate(std::string_view type, const std::string& subject) const {
  for (const auto& [key, entry] : latest_) {
    if (entry.counts && std::get<1>(key) == type && std::get<2>(key) == subject) {
      return SceneFromWorld(std::get<0>(key)) * PoseOf(entry.value)->pose;
    }
  }
  return std::nullopt;
}

// Over the table if a stage has found one, and otherwise level.
Pose Scenery::Upright() const {
  for (const auto& [key, entry] : latest_) {
    const auto* table = entry.value.As<algorithms::Table>();
    if (table == nullptr) continue;
    const Pose level = Level();
    return MakePose(
               {0, 0, table->camera_height_m},
               Eigen::Quaterniond::FromTwoVectors(level * table->up, Eigen::Vector3d::UnitZ())) *
           level;
  }
  return Level();
}

void Scenery::PlaceCamera(const std::string& name) {
  const CameraDevice* device = devices_.FindCamera(name);
  std::optional<Pose> pose = Locate(CameraPose::kTypeName, name);
  if (!pose && device != nullptr) {
    if (const auto base = Locate(RobotPose::kTypeName, device->base)) {
      pose = *base * device->base_from_camera;
    }
  }
  if (!pose) pose = FindPose(true_movers_, CameraPose::kTypeName, name);
  for (CameraView& view : cameras_) {
    if (view.frame.camera != name) continue;
    if (pose) {
      view.scene_from_camera = *pose;
      view.is_located = true;
    } else if (!view.is_located) {
      view.scene_from_camera = Upright();
    }
  }
}

// The path of a camera on a robot would only double the robot's.
bool Scenery::Rides(const Key& key) const {
  const CameraDevice* camera = devices_.FindCamera(std::get<2>(key));
  return std::get<1>(key) == CameraPose::kTypeName && camera != nullptr && !camera->base.empty();
}

Pose Scenery::SceneFromSpace(const Drawing& drawing, const Pose& scene_from_world) const {
  if (drawing.space == Drawing::Space::kWorld) return scene_from_world;
  return cameras_.empty() ? Level() : cameras_.front().scene_from_camera;
}

void Scenery::AddTruth(std::vector<Layer>& layers) const {
  for (const auto& [key, trail] : true_paths_) {
    if (!trail.has_moved() || Rides(key)) continue;
    layers.push_back({"truth", "path", Layer::Role::kTruth, trail.Draw(kTruePath)});
  }
  for (const std::vector<Value>* values : {&true_movers_, &truth_at_frame_}) {
    for (const Value& value : *values) {
      const bool is_camera = value.type() == CameraPose::kTypeName;
      if (is_camera && !Locate(value.type(), value.subject())) continue;  // It has its frustum.
      if (const auto drawing = Share(illustrator_.DrawTruth(value))) {
        layers.push_back({"truth", std::string(value.type()), Layer::Role::kTruth, drawing,
                          SceneFromSpace(*drawing, Pose::Identity())});
      }
    }
  }
}

// Where several stages follow one robot, each has the colour of its path, and its name.
void Scenery::Distinguish(const Key& key, Drawing& drawing) const {
  const Rgb colour = paths_.at(key).colour;
  for (Drawing::Line& line : drawing.lines) line.colour = colour;
  for (Drawing::Body& body : drawing.bodies) body.colour = colour;
  for (Drawing::Text& text : drawing.texts) {
    text.colour = colour;
    if (anchors_.size() < 2) continue;
    const std::string& stage = std::get<0>(key);
    text.text = devices_.bases.size() > 1 ? fmt::format("{} ({})", text.text, stage) : stage;
  }
}

void Scenery::AddEstimates(std::vector<Layer>& layers) {
  for (const auto& [key, path] : paths_) {
    const std::string& stage = std::get<0>(key);
    layers.push_back({stage, "path", Layer::Role::kEstimate, path.trail.Draw(path.colour),
                      SceneFromWorld(stage)});
  }
  for (auto& [key, entry] : latest_) {
    const auto& [stage, type, subject] = key;
    if (!entry.is_drawn) {
      std::optional<Drawing> drawing = illustrator_.Draw(entry.value);
      if (drawing && IsMover(type)) Distinguish(key, *drawing);
      entry.drawing = Share(std::move(drawing));
      entry.is_drawn = true;
    }
    if (!entry.drawing) continue;
    // A Drawing stays until it is replaced, but what was seen in a frame and not renewed is lost.
    const bool is_own = type == Drawing::kTypeName;
    if (!is_own && entry.drawing->space != Drawing::Space::kWorld && entry.frame != frames_) {
      continue;
    }
    layers.push_back({stage, is_own && !subject.empty() ? subject : std::string(type),
                      Layer::Role::kEstimate, entry.drawing,
                      SceneFromSpace(*entry.drawing, SceneFromWorld(stage))});
  }
}

void Scenery::Fill(Snapshot& snapshot) {
  snapshot.has_robots = !devices_.bases.empty();
  snapshot.cameras = cameras_;
  std::vector<Layer>& layers = snapshot.layers;
  if (map_) layers.push_back({"given", "map", Layer::Role::kGiven, map_});
  for (const CameraView& view : cameras_) {
    if (!view.frame.intrinsics || Locate(CameraPose::kTypeName, view.frame.camera)) continue;
    const double length_m = snapshot.has_robots ? 0.25 : 0.1;
    layers.push_back({"given", "camera", Layer::Role::kGiven,
                      Share(DrawFrustum(*view.frame.intrinsics, length_m, kFrustum)),
                      view.scene_from_camera});
  }
  AddTruth(layers);
  AddEstimates(layers);
}

}  // namespace skopos::runner
