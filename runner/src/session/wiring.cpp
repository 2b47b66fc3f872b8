#include "session/wiring.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::runner {
namespace {

using Need = StageType::Input::Need;

bool RigGives(const Devices& devices, std::string_view type) {
  if (type == Frame::kTypeName) return !devices.cameras.empty();
  return std::ranges::any_of(devices.bases, [&](const BaseDevice& base) {
    return std::ranges::count(base.samples, type) > 0;
  });
}

std::string AdviceFor(const std::string& type, const std::vector<StageUse>& stages) {
  for (const StageUse& stage : stages) {
    if (Provides(stage, type)) return fmt::format("move '{}' before it", stage.name);
  }
  if (type == Frame::kTypeName) return "this rig has no camera";
  std::vector<std::string> providers;
  const Registry shipped = LoadStages({});
  for (const StageType& candidate : shipped.types()) {
    if (std::ranges::count(candidate.outputs, type) > 0)
      providers.push_back("'" + candidate.name + "'");
  }
  if (providers.empty()) return "this rig has no such sensor";
  return fmt::format("put {} before it", detail::Join(providers, " or "));
}

void CheckCamera(const StageUse& stage, const Devices& devices) {
  const auto require = [&](bool needed, auto has, std::string_view lack) {
    if (needed && std::ranges::none_of(devices.cameras, has)) {
      stage.given.Fail(fmt::format("'{}' needs {}", stage.name, lack));
    }
  };
  require(stage.type.needs_colour, &CameraDevice::has_colour, "colour, and this camera gives none");
  require(stage.type.needs_depth, &CameraDevice::has_depth, "depth, and this camera gives none");
  require(
      stage.type.needs_intrinsics,
      [](const CameraDevice& camera) { return camera.intrinsics || camera.depth_viewpoint; },
      "a calibrated camera; name its file with --set calibration.camera=FILE");
}

}  // namespace

bool Provides(const StageUse& stage, std::string_view type) {
  return std::ranges::count(stage.type.outputs, type) > 0;
}

int FindProvider(const std::vector<StageUse>& stages, int taker, const StageType::Input& input) {
  const bool looks_ahead = input.need == Need::kPrevious;
  const int first = looks_ahead ? taker + 1 : 0;
  for (int i = (looks_ahead ? static_cast<int>(stages.size()) : taker) - 1; i >= first; --i) {
    if (Provides(stages[i], input.type)) return i;
  }
  return -1;
}

void CheckWiring(const std::vector<StageUse>& stages, const Devices& devices) {
  for (int i = 0; i < static_cast<int>(stages.size()); ++i) {
    const StageUse& stage = stages[i];
    for (const StageType::Input& input : stage.type.inputs) {
      const bool is_fed = FindProvider(stages, i, input) >= 0 || RigGives(devices, input.type) ||
                          std::ranges::count(kCommonTypes, input.type) > 0;
      if (is_fed || input.need != Need::kRequired) continue;
      stage.given.Fail(fmt::format("'{}' needs {}, which nothing before it provides; {}",
                                   stage.name, input.type, AdviceFor(input.type, stages)));
    }
    if (FindProvider(stages, i, {std::string(Frame::kTypeName)}) < 0) CheckCamera(stage, devices);
  }
}

}  // namespace skopos::runner
