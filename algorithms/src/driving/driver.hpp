#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/algorithms/driving/route.hpp"
#include "skopos/core/registry.hpp"
#include "skopos/core/stage.hpp"

namespace skopos::algorithms {

// Drives one base along routes for a stage, and ends the run when it is not safe to go on.
class Driver {
 public:
  static StageType& Inputs(StageType& stage);

  Driver(std::string base, const DrivingOptions& options, bool heeds_bumper = true);

  // A route ends with a moment's rest, so that the base stands still once it has arrived.
  void Start(std::vector<RouteStep> steps, int laps = 1);

  // Call it in every step, with the pose if there is a new one. While none comes, the base stands.
  void Step(Context& context, const std::optional<PlanarPose>& pose);

  bool is_driving() const { return route_.has_value(); }
  bool has_given_up() const { return has_given_up_; }

 private:
  std::optional<std::string_view> FindHazard(const Context& context) const;
  void GiveUp(Context& context, std::string_view reason);

  std::string base_;
  DrivingOptions options_;
  bool heeds_bumper_;
  std::optional<RouteFollower> route_;
  std::optional<Time> pose_time_;
  std::optional<Time> arrival_;
  bool has_given_up_ = false;
};

}  // namespace skopos::algorithms
