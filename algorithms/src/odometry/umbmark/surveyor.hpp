#pragma once

#include <memory>
#include <optional>
#include <string>

#include "odometry/umbmark/passes.hpp"
#include "skopos/core/stage.hpp"

namespace skopos::algorithms {

// Finds out where a base stands at the start and at the end of a run. Each function is called in
// step after step while the base stands still, until it answers.
class Surveyor {
 public:
  virtual ~Surveyor() = default;

  // The base's pose in the frame of its very first start.
  virtual std::optional<PlanarPose> Start(Context& context, const Trial& trial) = 0;

  // Sets the trial's measured end, and returns true.
  virtual bool End(Context& context, Trial& trial) = 0;

  // Whether the base has to drive to each start itself.
  virtual bool needs_homing() const = 0;
};

// Averages the base's pose fixes over a moment.
std::unique_ptr<Surveyor> MakeMotionCaptureSurveyor(std::string base);

// Asks the user to place the base and to measure it, and reads the answers from standard input.
std::unique_ptr<Surveyor> MakeTapeSurveyor(std::string base, bool needs_headings);

}  // namespace skopos::algorithms
