#pragma once

#include <optional>
#include <span>
#include <vector>

#include "skopos/algorithms/odometry/measured_run.hpp"
#include "skopos/algorithms/odometry/umbmark.hpp"
#include "skopos/core/detail/umbmark_file.hpp"

namespace skopos::algorithms {

// One test run, kept so that it can be reckoned again with another geometry.
struct Trial {
  EndOffset::Course course = EndOffset::Course::kClockwise;
  bool is_bumpy = false;
  double side_m = 0;
  std::vector<Eigen::Vector2d> steps;              // Of the wheels, in turns.
  PlanarPose start_from_end = PlanarPose::Zero();  // As measured.
  bool has_heading = true;

  EndOffset OffsetWith(const WheelGeometry& wheels) const;

  // For an offset measured earlier: the wheels are taken to have rolled the exact course.
  static Trial Ideal(const EndOffset& offset, const WheelGeometry& wheels);
};

// The legs of a recording that are squares or straight runs, and are measured at both ends.
std::vector<Trial> FindTrials(std::span<const MeasuredRun> legs, const WheelGeometry& nominal);

// A calibration that improves pass by pass.
class Passes {
 public:
  Passes(const WheelGeometry& nominal, UmbmarkMethod method) : method_(method), wheels_(nominal) {}

  // The first pass is corrected once, as published. A later one is pooled with all before it.
  // Returns the largest relative change of a size. Throws InputError if the offsets are absurd.
  double Add(std::vector<Trial> trials);

  // Runs over bumps, which correct nothing.
  void AddBumpy(std::vector<Trial> trials);

  int count() const { return count_; }
  const WheelGeometry& wheels() const { return wheels_; }

  // Against a geometry: of one pass, or of all.
  std::vector<EndOffset> Offsets(const WheelGeometry& wheels, std::optional<int> pass = {}) const;

  detail::UmbmarkRuns Table() const;

 private:
  void Keep(std::vector<Trial> trials);

  struct Kept {
    Trial trial;
    detail::UmbmarkRun as_measured;
  };

  UmbmarkMethod method_;
  WheelGeometry wheels_;
  int count_ = 0;
  std::vector<Kept> kept_;
};

}  // namespace skopos::algorithms
