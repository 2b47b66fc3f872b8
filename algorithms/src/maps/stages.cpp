#include "maps/stages.hpp"

#include <algorithm>

#include "skopos/algorithms/maps/scans.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::algorithms {
namespace {

class DepthScanStage final : public Stage {
 public:
  using Options = DepthScanOptions;

  DepthScanStage(const Options& options, const Setup& setup)
      : options_(options), devices_(setup.devices) {
    if (std::ranges::all_of(devices_.cameras, &std::string::empty, &CameraDevice::base)) {
      throw InputError("a scan is taken from a robot, and no base carries a camera");
    }
  }

  void Step(Context& context) override {
    const auto& frame = context.Get<Frame>();
    const CameraDevice* camera = devices_.FindCamera(frame.camera);
    if (camera == nullptr || camera->base.empty()) return;
    context.Publish(CutScan(*frame.depth, *frame.intrinsics, camera->base_from_camera, options_),
                    camera->base, frame.time);
  }

 private:
  Options options_;
  const Devices& devices_;
};

}  // namespace

void RegisterMapStages(Registry& registry) {
  registry.Add<DepthScanStage>("depth-scan", "Cuts a 2D laser's scan out of the depth image")
      .NeedsDepth()
      .Provides<RangeScan>();
}

}  // namespace skopos::algorithms
