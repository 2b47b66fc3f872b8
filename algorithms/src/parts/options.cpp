#include "skopos/algorithms/parts/part_tracker.hpp"

namespace skopos::algorithms {

void PartTrackerOptions::Motion::Declare(OptionSet& options) {
  options.Add("position_sigma", position_sigma_m, "Noise on a part's shift")
      .Unit("m")
      .Range(0, 0.5);
  options.Add("rotation_sigma", rotation_sigma_rad, "Noise on its turn").Unit("rad").Range(0, 1);
  options.Add("velocity_factor", velocity_factor, "The share of its velocity that it keeps")
      .Range(0, 1);
  options.Add("colour_gain", colour_gain, "The share of the way to its blob that it is pulled")
      .Range(0, 1);
  options.Add("colour_share", colour_share, "The share of the particles that feel that pull")
      .Range(0, 1);
}

void PartTrackerOptions::Pixels::Declare(OptionSet& options) {
  options.Add("sigma", sigma_m, "Depth noise close to the camera, with the mesh's error")
      .Unit("m")
      .Range(1e-4, 0.1);
  options.Add("sigma_growth", sigma_growth_per_m, "Further noise for each squared metre of depth")
      .Unit("1/m")
      .Range(0, 0.1);
  options.Add("tail_weight", tail_weight, "The share of readings that are wild").Range(1e-6, 0.9);
  options.Add("range", range_m, "The span of those wild readings").Unit("m").Range(0.1, 100);
  options
      .Add("occluder_half_life", occluder_half_life_m,
           "The length of ray that has an even chance of meeting something unknown")
      .Unit("m")
      .Range(0.05, 20);
  options.Add("initial_occlusion", initial_occlusion, "A pixel's chance of being hidden at first")
      .Range(0, 1);
  options.Add("becomes_occluded", becomes_occluded, "A visible one's chance a second later")
      .Positive(1);
  options.Add("stays_occluded", stays_occluded, "A hidden one's chance a second later").Range(0, 1);
  options
      .Add("colour_match_odds", colour_match_odds,
           "How much likelier a part's colour is on it than elsewhere; 1 ignores it")
      .Range(1, 1000);
  options.Add("colour_miss_odds", colour_miss_odds, "The same for any other colour").Range(1e-4, 1);
  options.Check([this](const Setting& given) {
    if (stays_occluded < becomes_occluded) {
      given.Near("stays_occluded").Fail("stays_occluded must be at least becomes_occluded");
    }
  });
}

void PartTrackerOptions::Penalties::Declare(OptionSet& options) {
  options.Add("intersection", intersection, "If any two parts overlap").Range(0, 1e6);
  options.Add("allowed_overlap", allowed_overlap_m, "The overlap that does not count")
      .Unit("m")
      .Range(0, 0.1);
  options.Add("below_table", below_table_per_m, "For each metre that a part sinks into the table")
      .Unit("1/m")
      .Range(0, 1e9);
}

void PartTrackerOptions::Declare(OptionSet& options) {
  options.Add("particles", particles, "Hypotheses drawn for each part in each frame")
      .Range(1, 100'000);
  options.Add("stride_px", stride_px, "The spacing of the pixels that are scored")
      .Unit("px")
      .Range(1, 32);
  options.Add("max_triangles", max_triangles, "Denser meshes are simplified to this")
      .Range(12, 100'000);
  options.Add("max_kl", max_kl, "Resample when the weights diverge from equal ones by more")
      .Range(0, 100);
  options
      .Add("joining_particles", joining_particles,
           "The most particles that try two parts joined as they come close")
      .Range(0, 100'000);
  options.Add("joined_share", joined_share, "The share that holds them so once they are connected")
      .Range(0, 1);
  options
      .Add("refinement_rounds", refinement_rounds,
           "Rounds of local search from the best particle; 0 for the plain filter")
      .Range(0, 100);
  options.Add("patience", patience_s, "How long a part may go unseen before it counts as lost")
      .Unit("s")
      .Range(0, 1e6);
  options.Add("motion", motion, "How a part may move in a thirtieth of a second");
  options.Add("pixels", pixels, "What a pixel may show");
  options.Add("penalties", penalties, "What an impossible scene loses in log-likelihood");
}

}  // namespace skopos::algorithms
