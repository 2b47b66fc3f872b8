#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "skopos/algorithms/assembly/joint_state.hpp"
#include "skopos/algorithms/colour/blobs.hpp"
#include "skopos/algorithms/table/table.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"
#include "skopos/core/random.hpp"

namespace skopos::algorithms {

// Comments give the symbols of Hadfield (2017); Declare gives the meanings.
struct PartTrackerOptions {
  // For a frame of 1/30 s, and scaled to the time that really passes.
  struct Motion {
    double position_sigma_m = 0.004;   // sigma_v.
    double rotation_sigma_rad = 0.04;  // sigma_w.
    double velocity_factor = 0.7;      // k_v.
    double colour_gain = 0.5;          // b.
    double colour_share = 0.25;

    void Declare(OptionSet& options);
  };

  struct Pixels {
    double sigma_m = 0.003;
    double sigma_growth_per_m = 0.0014247;
    double tail_weight = 0.01;  // beta.
    double range_m = 6;         // m.
    double occluder_half_life_m = 1;
    double initial_occlusion = 0.1;
    double becomes_occluded = 0.1;  // P_ov.
    double stays_occluded = 0.7;    // P_oo.
    double colour_match_odds = 9;
    double colour_miss_odds = 0.005;

    void Declare(OptionSet& options);
  };

  struct Penalties {
    double intersection = 20;
    double allowed_overlap_m = 0.002;
    double below_table_per_m = 5000;

    void Declare(OptionSet& options);
  };

  int particles = 150;
  int stride_px = 2;
  int max_triangles = 300;
  double max_kl = 1;           // KL_max.
  int joining_particles = 12;  // N_max.
  double joined_share = 0.5;
  int refinement_rounds = 8;
  double patience_s = 0.5;
  Motion motion;
  Pixels pixels;
  Penalties penalties;

  void Declare(OptionSet& options);
};

// What else is known about a frame. Each list may be empty.
struct PartCues {
  std::optional<Table> table;
  std::vector<std::optional<Blob>> blobs;  // One for each part.
  std::vector<JointState> joints;          // As of the last frame.
};

// Follows rigid parts of known shape in depth images, with a Rao-Blackwellised particle filter that
// samples poses and sums out each pixel's occlusion (Wuethrich et al. 2013; Hadfield 2017).
// A part starts from its `initial_pose` or, without one, from its blob.
class PartTracker {
 public:
  PartTracker(const PartTrackerOptions& options, const Knowledge& knowledge, Random random);
  PartTracker(PartTracker&&) noexcept;
  PartTracker& operator=(PartTracker&&) noexcept;
  ~PartTracker();

  // camera_from_part for each part, absent while it is lost. The frame must have depth and
  // intrinsics. The result does not depend on the number of threads.
  std::vector<std::optional<Pose>> Track(const Frame& frame, const PartCues& cues);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace skopos::algorithms
