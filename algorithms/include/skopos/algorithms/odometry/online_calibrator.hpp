#pragma once

#include <memory>

#include "skopos/algorithms/odometry/kinematics.hpp"
#include "skopos/core/calibration.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/time.hpp"

namespace skopos::algorithms {

struct OnlineCalibrationOptions {
  double step_m = 0.3;
  double step_deg = 15;
  double cell_m = 0.2;
  double size_sigma_percent = 3;
  double drift_percent = 0.01;
  MotionNoise noise;

  void Declare(OptionSet& options);
};

// Calibrates the wheels while a base drives, from range scans alone. Every so often it finds the
// pose and the sizes under which a new scan is most likely, given a grid map of the earlier ones,
// and then adds the scan to the map (after Hoseinnezhad, Moshiri and Asharif).
class OnlineCalibrator {
 public:
  OnlineCalibrator(const WheelGeometry& nominal, const OnlineCalibrationOptions& options,
                   const PlanarPose& start = PlanarPose::Zero());
  ~OnlineCalibrator();

  // A scan may come up to a second after ticks that are later than it. Each returns whether the
  // calibration has changed.
  bool AddTicks(const WheelTicks& ticks, Time time);
  bool AddScan(const RangeScan& scan, Time time);

  // Begins another run with an empty map, and keeps what is known of the wheels.
  void Restart(const PlanarPose& start);

  PlanarPose pose() const;  // At the latest ticks.
  WheelCalibration calibration() const;

  int matched() const;  // Scans that have corrected it.
  int skipped() const;  // Scans that showed too little of the map.
  int slips() const;    // Corrections too large to be the sizes' fault, which moved only the pose.

 private:
  class Filter;
  std::unique_ptr<Filter> filter_;
};

}  // namespace skopos::algorithms
