#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "driving/driver.hpp"
#include "odometry/umbmark/passes.hpp"
#include "odometry/umbmark/surveyor.hpp"

namespace skopos::algorithms {

// Drives a base through test runs by its odometry, and has each of them measured.
class TestDrive {
 public:
  TestDrive(const std::string& base, const DrivingOptions& options,
            std::unique_ptr<Surveyor> surveyor);

  // Each run is to begin at `start_m`, in the frame of the very first start.
  void Begin(std::deque<Trial> plan, const WheelGeometry& wheels, const Eigen::Vector2d& start_m);

  // Call it in every step with the log so far. Gives the trials, once, when the last is measured.
  std::optional<std::vector<Trial>> Step(Context& context, const MeasuredRun& log);

 private:
  // What is to be measured next, once the base stands still.
  enum class Phase { kWayHome, kStart, kEnd };

  void PlanNext();
  void Survey(Context& context, const MeasuredRun& log);

  Driver driver_;
  std::unique_ptr<Surveyor> surveyor_;
  WheelGeometry wheels_;
  Eigen::Vector2d start_m_ = Eigen::Vector2d::Zero();
  std::deque<Trial> plan_;
  std::vector<Trial> done_;
  Phase phase_ = Phase::kStart;
  PlanarPose pose_ = PlanarPose::Zero();
  std::size_t readings_ = 0;  // Of the log's wheels, that are in the pose.
  Time trial_start_{};
};

}  // namespace skopos::algorithms
