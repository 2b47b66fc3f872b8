#pragma once

#include <optional>
#include <string>
#include <vector>

#include "skopos/core/image.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"

// What a scenario says of hands. By default they are those of a person at +y who faces the origin.
namespace skopos::sim {

struct HandOptions {
  std::string name;
  bool is_left = false;
  std::optional<Eigen::Vector3d> shoulder;
  std::optional<Eigen::Vector3d> rest;
  Rgb skin = {214, 160, 132};
  Rgb sleeve = {72, 76, 84};
  double tremor_m = 0.001;

  double handedness() const { return is_left ? -1 : 1; }
  Eigen::Vector3d Shoulder() const;
  Eigen::Vector3d Rest() const;

  void Declare(OptionSet& options);
};

enum class Action { kWait, kPick, kMove, kJoin, kDetach, kRelease, kRest, kBuild };
enum class Grip { kAbove, kSide };

struct Step {
  Action action = Action::kWait;
  std::optional<std::string> hand;
  std::optional<std::string> part;
  std::optional<Eigen::Vector3d> at;
  Grip grip = Grip::kAbove;
  std::optional<Eigen::Vector3d> to;
  std::optional<Pose> pose;
  std::optional<Eigen::Vector3d> approach;
  std::optional<double> duration_s;
  bool together = false;
  std::optional<std::string> structure;
  bool in_any_order = false;
  Setting given;

  // For the truth, on the steps that a build is spelt out into.
  std::string begins_structure;
  std::vector<std::string> also_makes;  // The JointName of each.

  void Declare(OptionSet& options);
};

// How much one performance of a script differs from another.
struct Variation {
  double timing = 0.15;
  double path = 0.1;
  double grip_m = 0.008;
  double grip_deg = 8;

  void Declare(OptionSet& options);
};

struct Script {
  std::vector<HandOptions> hands;
  std::vector<Step> steps;
  Variation variation;

  void Declare(OptionSet& options);
};

}  // namespace skopos::sim
