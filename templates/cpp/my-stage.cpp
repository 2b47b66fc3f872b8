#include <skopos/algorithms/colour/blobs.hpp>
#include <skopos/core/plugin.hpp>

struct Tracker : skopos::Stage {
  struct Options {
    double behind_m = 0.035;
    void Declare(skopos::OptionSet& set) { set.Add("behind", behind_m, "Surface to centre, m"); }
  } options;
  explicit Tracker(const Options& given) : options(given) {}

  void Step(skopos::Context& context) override {
    SKOPOS_ZONE("place the parts");  // Times this block for --profile.
    const auto& frame = context.Get<skopos::Frame>();
    for (const auto& blob : context.Fresh<skopos::algorithms::Blob>()) {  // One for each part.
      const Eigen::Vector2i pixel = blob->centre_px.cast<int>();
      const double depth_m = (*frame.depth)(pixel.x(), pixel.y());
      if (blob->confidence == 0 || depth_m == 0) continue;  // While a part is lost, say nothing.
      const auto centre = frame.intrinsics->Unproject(blob->centre_px, depth_m + options.behind_m);
      context.Publish(skopos::PartPose{skopos::MakePose(centre)}, blob.subject());
      context.Publish(skopos::Number{depth_m}, "distance_m");  // A metric of its own.
    }
  }
};

SKOPOS_PLUGIN(registry) {
  auto& stage = registry.Add<Tracker>("my-stage", "Puts each part behind its patch of colour");
  stage.NeedsDepth().Needs<skopos::algorithms::Blob>().Provides<skopos::PartPose>();
}
