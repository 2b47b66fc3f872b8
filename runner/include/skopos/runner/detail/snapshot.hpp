#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/drawing.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/core/screen.hpp"
#include "skopos/runner/detail/expectation.hpp"

// A run as it stands, for the viewer and the video. It shares nothing that changes, so any thread
// may keep and read it. "The scene" is one frame for all that is shown, with z up.
namespace skopos::runner {

struct Layer {
  enum class Role { kEstimate, kTruth, kGiven };

  std::string group;  // The stage, or "truth" or "given".
  std::string name;   // Layers of one group and name are switched together.
  Role role = Role::kEstimate;
  std::shared_ptr<const Drawing> drawing;
  Pose scene_from_space = Pose::Identity();
};

// A camera's latest frame. Drawings in the camera's or the image's space belong to the first.
struct CameraView {
  Frame frame;
  Pose scene_from_camera = Pose::Identity();
  bool is_located = false;  // If not, the pose is only a way to stand the picture upright.
};

struct Chart {
  struct Series {
    std::string name;
    Rgb colour;
    std::vector<Eigen::Vector2d> points;  // Seconds into the run, and the value.
  };

  std::string title;
  std::string unit;
  std::optional<double> budget;
  std::vector<Series> series;
};

struct LogEntry {
  double time_s = 0;  // Into the run.
  std::string kind;   // An event's, or "warning".
  std::string subject;
  std::string message;
};

struct Snapshot {
  Time elapsed{};
  std::optional<double> progress;
  bool has_robots = false;
  std::vector<CameraView> cameras;
  std::vector<Layer> layers;
  std::vector<Chart> charts;            // Of the last minute.
  std::vector<LogEntry> log;            // The latest entries, oldest first.
  std::vector<Judgement> expectations;  // So far, and from a sample of the poses.
  std::vector<DeviceHealth> health;
  std::optional<Screen> screen;
  std::string refusal;  // Why a stage cannot start; see SessionOptions::waits_for_setup.

  // The stages' latest words for the user, which are the screen's, or a recent event's.
  std::string Caption() const;
};

}  // namespace skopos::runner
