// A stage that works on another's estimates: it smooths the part tracker's poses. Both are scored,
// so a run shows what less jitter costs in lag.
#include <cmath>
#include <map>
#include <skopos/core/plugin.hpp>
#include <string>

namespace {

class Smoother : public skopos::Stage {
 public:
  struct Options {
    double lag_s = 0.02;

    void Declare(skopos::OptionSet& options) {
      options.Add("lag", lag_s, "Time constant of the filter").Unit("s").Positive(10);
    }
  };

  Smoother(const Options& options, const skopos::Setup& setup) : options_(options) {
    if (setup.knowledge.parts.empty()) throw skopos::InputError("there are no parts to smooth");
    for (const skopos::Part& part : setup.knowledge.parts) {
      parts_[part.name].symmetry = skopos::Symmetry(part.shape, part.symmetry);
    }
  }

  void Step(skopos::Context& context) override {
    SKOPOS_ZONE("smooth");
    for (const auto& measured : context.Fresh<skopos::PartPose>()) {
      State& part = parts_.at(measured.subject());
      Follow(measured->camera_from_part, measured.time(), part);
      context.Publish(skopos::PartPose{part.camera_from_part}, measured.subject());

      // A drawing replaces the last of its subject.
      if (part.trail.size() == kTrailLength) part.trail.erase(part.trail.begin());
      part.trail.emplace_back(part.camera_from_part * part.symmetry.centre());
      context.Publish(skopos::Drawing{.lines = {{part.trail, {255, 120, 0}}}}, measured.subject());
    }
  }

  void Finish(skopos::Context& context) override {
    context.Publish(skopos::Number{1e3 * largest_change_m_}, "largest_change_mm");
  }

  bool Retune() override { return true; }  // It reads its options as it goes.

 private:
  static constexpr std::size_t kTrailLength = 60;

  struct State {
    skopos::Symmetry symmetry;
    skopos::Pose camera_from_part = skopos::Pose::Identity();
    std::optional<skopos::Time> time;
    std::vector<Eigen::Vector3d> trail;
  };

  void Follow(const skopos::Pose& measured, skopos::Time time, State& part) {
    // A tracker may answer with any of the poses that look the same.
    const skopos::Pose target = part.symmetry.Nearest(measured, part.camera_from_part);
    const double share =
        part.time ? 1 - std::exp(-skopos::ToSeconds(time - *part.time) / options_.lag_s) : 1;
    part.camera_from_part = skopos::Interpolate(part.camera_from_part, target, share);
    part.time = time;
    const double change_m = (part.camera_from_part.translation() - target.translation()).norm();
    largest_change_m_ = std::max(largest_change_m_, change_m);
  }

  const Options& options_;
  std::map<std::string, State> parts_;
  double largest_change_m_ = 0;
};

}  // namespace

SKOPOS_PLUGIN(registry) {
  registry.Add<Smoother>("smoother", "Smooths the poses of the parts")
      .Needs<skopos::PartPose>()
      .Provides<skopos::PartPose>();
}
