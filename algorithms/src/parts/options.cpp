#include <cmath>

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
  options.Add("initial_occlusion", initial_occlusion, "A pixel's prior chance of being hidden")
      .Range(0, 1);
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

void PartTrackerOptions::Refinement::Declare(OptionSet& options) {
  options.Add("particles", particles, "How many of the best are refined, beside the prediction")
      .Range(0, 100);
  options.Add("rounds", rounds, "Of matching and solving; 0 turns refinement off").Range(0, 100);
  options.Add("depth_points", depth_points, "The most points in the point-to-plane term")
      .Range(0, 1000);
  options.Add("contour_lines", contour_lines, "The most lines in the contour term").Range(0, 1000);
}

void PartTrackerOptions::Search::Declare(OptionSet& options) {
  options.Add("hypotheses", hypotheses, "Poses tried in a frame at each place where it may be")
      .Range(1, 100'000);
  options.Add("recovers", recovers, "Whether it is looked for again once it has been found");
}

void PartTrackerOptions::Filter::Declare(OptionSet& options) {
  options.Add("max_kl", max_kl, "Resample when the weights diverge from equal ones by more")
      .Range(0, 100);
  options
      .Add("joining_particles", joining_particles,
           "The most particles that try two parts joined as they come close")
      .Range(0, 100'000);
  options
      .Add("becomes_occluded", becomes_occluded,
           "A visible pixel's chance of being hidden a second later")
      .Positive(1);
  options.Add("stays_occluded", stays_occluded, "A hidden one's chance").Range(0, 1);
  options.Check([this](const Setting& given) {
    if (stays_occluded < becomes_occluded) {
      given.Near("stays_occluded").Fail("stays_occluded must be at least becomes_occluded");
    }
  });
}

PartTrackerOptions PartTrackerOptions::Of(Preset preset) {
  PartTrackerOptions options{.preset = preset};
  if (preset == Preset::kLight) {
    options.particles = 24;
    options.refinement = {.particles = 1, .rounds = 5, .depth_points = 100, .contour_lines = 40};
    options.search.hypotheses = 100;
  } else if (preset == Preset::kPublished) {  // As for the thesis's cubes, with dbot's pixels.
    options.particles = 225;
    options.motion = {.position_sigma_m = 0.005,
                      .rotation_sigma_rad = 0.05,
                      .velocity_factor = 0.2,
                      .colour_gain = 0.3,
                      .colour_share = 1};
    options.pixels.initial_occlusion = 0.1;
    options.penalties.intersection = -std::log(0.01);
    options.penalties.below_table_per_m = 1000;
  }
  return options;
}

void PartTrackerOptions::Declare(OptionSet& options) {
  options
      .AddChoice("preset", preset,
                 {{"default", Preset::kDefault},
                  {"light", Preset::kLight},
                  {"published", Preset::kPublished}},
                 "Sets the defaults of the rest; `published` runs the filter of Hadfield (2017)")
      .Then([this] { *this = Of(preset); });
  options.Add("particles", particles, "Hypotheses drawn for each part in each frame")
      .Range(1, 100'000);
  options.Add("stride_px", stride_px, "The least spacing of the pixels that are scored")
      .Unit("px")
      .Range(1, 32);
  options.Add("max_triangles", max_triangles, "Denser meshes are simplified to this")
      .Range(12, 100'000);
  options.Add("patience", patience_s, "How long its place may be seen empty before a part is lost")
      .Unit("s")
      .Range(0, 1e6);
  options.Add("colour", uses_colour, "Whether the colour image is used");
  options.Add("joints", uses_joints, "Whether connected parts move as one body");
  options.Add("motion", motion, "How a part may move in a thirtieth of a second");
  options.Add("pixels", pixels, "What a pixel may show");
  options.Add("penalties", penalties, "What an impossible scene loses in log-likelihood");
  options.Add("refinement", refinement, "How the best particles are fitted to the frame");
  options.Add("search", search, "How a part with no good pose is looked for");
  options.Add("filter", filter, "For the published preset alone");
}

}  // namespace skopos::algorithms
