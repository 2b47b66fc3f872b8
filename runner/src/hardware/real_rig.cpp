#include "hardware/real_rig.hpp"

#include <algorithm>

#include "hardware/loop_rig.hpp"
#include "plugins/load_drivers.hpp"
#include "session/wiring.hpp"
#include "skopos/core/detail/calibration_file.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/wanted_hardware.hpp"

namespace skopos::runner {
namespace {

// The keys under a base of `rig`.
const std::map<std::string_view, std::string_view> kSensorKeys = {
    {GyroRate::kTypeName, "gyro"},   {Heading::kTypeName, "compass"},
    {PositionFix::kTypeName, "gps"}, {PoseFix::kTypeName, "motion_capture"},
    {RangeScan::kTypeName, "laser"}, {Sightings::kTypeName, "sightings"}};

bool Lists(const BaseDevice& base, std::string_view type) {
  return std::ranges::count(base.samples, type) > 0;
}

// Even an input that a stage can do without counts: the scenario has asked for the sensor.
void CheckSensors(const Scenario& scenario, const sim::BaseSheet& listed, const BaseDevice& real) {
  for (int i = 0; i < std::ssize(scenario.pipeline); ++i) {
    const StageUse& stage = scenario.pipeline[i];
    for (const StageType::Input& input : stage.type.inputs) {
      const bool is_gyro = input.type == GyroRate::kTypeName;
      const bool is_simulated = scenario.real == RealDevices::kBase && !is_gyro;
      if (is_simulated || !Lists(listed.device, input.type) || Lists(real, input.type) ||
          FindProvider(scenario.pipeline, i, input) >= 0) {
        continue;
      }
      const std::string_view key = kSensorKeys.at(input.type);
      std::string advice = is_gyro ? "" : "--hw=base simulates it, or ";
      advice += input.need == StageType::Input::Need::kRequired
                    ? "use a pipeline that does without"
                    : fmt::format("go without by --set rig.bases.{}.{}=null", real.name, key);
      stage.given.Fail(fmt::format(
          "'{}' uses the sensor `{}` of '{}', which a real {} base lacks; {}", stage.name, key,
          real.name, scenario.hardware.base.driver.value_or(listed.model), advice));
    }
  }
}

void CheckRig(const Scenario& scenario, const sim::RigSheet& sheet) {
  if (scenario.replay || scenario.realtime) {
    throw InputError(
        fmt::format("--hw and {} exclude each other", scenario.replay ? "--replay" : "--realtime"));
  }
  if (scenario.real == RealDevices::kBase && sheet.bases.empty()) {
    throw InputError("--hw=base needs a base, and the scenario has none under rig.bases");
  }
  if (!sheet.camera && sheet.bases.empty()) {
    throw InputError("--hw needs the scenario to name its devices, as in 'rig: {camera: {}}'");
  }
  if (scenario.real == RealDevices::kAll && sheet.bases.size() > 1) {
    throw InputError(
        "--hw drives one base, and the scenario has several; --hw=base drives the "
        "first and simulates the others");
  }
}

std::unique_ptr<Rig> Open(const hw::Wanted& wanted) {
  try {
    return hw::OpenHardware(wanted);
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format(
        "{}\n`skopos doctor` checks each step, and `skopos emulate` stands in for the devices",
        error.what()));
  }
}

}  // namespace

hw::Wanted WantedHardware(const Scenario& scenario) {
  const sim::RigSheet sheet = sim::DescribeRig(scenario.scene);
  hw::Wanted wanted{.options = scenario.hardware, .plugins = LoadDrivers(scenario.plugins)};
  if (sheet.camera && scenario.real != RealDevices::kBase) {
    wanted.camera = {*sheet.camera};
    if (const auto& file = scenario.calibration.camera) {
      wanted.camera->colour = detail::LoadCameraCalibration(*file).intrinsics;
    }
  }
  if (!sheet.bases.empty()) {
    const auto& [device, model, top_wheel_m_per_s] = sheet.bases.front();
    wanted.base = {device.name, model, *device.wheels, top_wheel_m_per_s,
                   Lists(device, GyroRate::kTypeName)};
  }
  return wanted;
}

std::unique_ptr<Rig> OpenRealRig(const Scenario& scenario) {
  const sim::RigSheet sheet = sim::DescribeRig(scenario.scene);
  CheckRig(scenario, sheet);
  const hw::Wanted wanted = WantedHardware(scenario);
  if (wanted.base) {
    CheckSensors(scenario, sheet.bases.front(), hw::ForeseeBase(*wanted.base, wanted.options));
  }
  std::unique_ptr<sim::LiveSimulation> world;
  if (scenario.real == RealDevices::kBase) {
    world = std::make_unique<sim::LiveSimulation>(scenario.scene, scenario.knowledge, scenario.seed,
                                                  std::nullopt);
  }

  std::unique_ptr<Rig> rig = Open(wanted);
  if (wanted.base) CheckSensors(scenario, sheet.bases.front(), rig->devices().bases.front());
  if (!world) return rig;
  BaseDevice measured = rig->devices().bases.front();
  if (const auto& file = scenario.calibration.wheels) {
    detail::ApplyCalibration(detail::LoadWheelCalibration(*file), measured);
  }
  return CloseLoop(std::move(rig), std::move(world), *measured.wheels);
}

void RecordLiveRig(const Rig& rig, const Scenario& scenario, RunRecord& record) {
  if (scenario.real == RealDevices::kAll) record.provenance["source"] = "hardware";
  if (scenario.real == RealDevices::kBase)
    record.provenance["source"] = "a real base in the simulation";
  for (const DeviceHealth& health : rig.health()) {
    const auto add = [&](std::string_view name, std::int64_t count) {
      record.metrics[fmt::format("devices.{}.{}", health.device, name)] =
          static_cast<double>(count);
    };
    add("received", health.received);
    add("dropped", health.dropped);
    add("corrupt", health.corrupt);
    add("gaps", health.gaps);
    record.timing["dropped_frames"] += static_cast<double>(health.dropped);
    record.provenance["device " + health.device] = fmt::format(
        "{} received, {} dropped, {} corrupt, {} gaps{}{}", health.received, health.dropped,
        health.corrupt, health.gaps, health.state.empty() ? "" : "; at the end ", health.state);
  }
}

}  // namespace skopos::runner
