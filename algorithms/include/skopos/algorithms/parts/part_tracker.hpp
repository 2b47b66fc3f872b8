#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "skopos/algorithms/assembly/joint_state.hpp"
#include "skopos/algorithms/colour/blobs.hpp"
#include "skopos/algorithms/table/table.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/part_status.hpp"
#include "skopos/core/random.hpp"

namespace skopos::algorithms {

// Comments give the symbols of Hadfield (2017); Declare gives the meanings.
struct PartTrackerOptions {
  enum class Preset { kDefault, kLight, kPublished };

  // For a frame of 1/30 s, and scaled to the time that really passes.
  struct Motion {
    double position_sigma_m = 0.004;   // sigma_v.
    double rotation_sigma_rad = 0.05;  // sigma_w.
    double velocity_factor = 0.8;      // k_v.
    double colour_gain = 0.5;          // b.
    double colour_share = 0.1;

    void Declare(OptionSet& options);
  };

  struct Pixels {
    double sigma_m = 0.003;
    double sigma_growth_per_m = 0.0014247;
    double tail_weight = 0.01;  // beta.
    double range_m = 6;         // m.
    double occluder_half_life_m = 1;
    double initial_occlusion = 0.4;

    void Declare(OptionSet& options);
  };

  struct Penalties {
    double intersection = 20;
    double allowed_overlap_m = 0.002;
    double below_table_per_m = 5000;

    void Declare(OptionSet& options);
  };

  struct Refinement {
    int particles = 2;
    int rounds = 6;
    int depth_points = 200;
    int contour_lines = 60;

    void Declare(OptionSet& options);
  };

  struct Search {
    int hypotheses = 300;
    bool recovers = true;

    void Declare(OptionSet& options);
  };

  // What only the published filter has.
  struct Filter {
    double max_kl = 1;              // KL_max.
    int joining_particles = 9;      // N_max.
    double becomes_occluded = 0.1;  // P_ov.
    double stays_occluded = 0.7;    // P_oo.

    void Declare(OptionSet& options);
  };

  Preset preset = Preset::kDefault;
  int particles = 100;
  int stride_px = 2;
  int max_triangles = 300;
  double patience_s = 0.05;
  bool uses_colour = true;
  bool uses_joints = true;
  Motion motion;
  Pixels pixels;
  Penalties penalties;
  Refinement refinement;
  Search search;
  Filter filter;

  static PartTrackerOptions Of(Preset preset);
  void Declare(OptionSet& options);
};

// What else is known about a frame. Each list may be empty.
struct PartCues {
  std::optional<Table> table;
  std::vector<std::optional<Blob>> blobs;  // One for each part.
  std::vector<JointState> joints;          // In any order, as of the last frame.
};

struct PartEstimate {
  std::optional<PartPose> pose;  // Absent while it is lost.
  PartStatus status = {PartStatus::State::kLost, 0};
};

// Finds rigid parts of known shape in RGB-D frames, and follows them. docs/tracking.md describes
// the method, and the particle filter of Hadfield (2017) that the published preset runs instead.
class PartTracker {
 public:
  PartTracker(const PartTrackerOptions& options, const Knowledge& knowledge, Random random);
  PartTracker(PartTracker&&) noexcept;
  PartTracker& operator=(PartTracker&&) noexcept;
  ~PartTracker();

  // An estimate for each part. The frame must have depth and intrinsics. The result does not depend
  // on the number of threads.
  std::vector<PartEstimate> Track(const Frame& frame, const PartCues& cues);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace skopos::algorithms
