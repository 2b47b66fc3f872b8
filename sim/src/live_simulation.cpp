#include "skopos/sim/detail/live_simulation.hpp"

#include <BulletDynamics/Dynamics/btRigidBody.h>

#include <algorithm>
#include <utility>

#include "camera/unit.hpp"
#include "scene.hpp"
#include "simulation.hpp"

namespace skopos::sim {
namespace {

BaseSheet DescribeBase(const BaseOptions& base) {
  BaseDevice device{base.name, base.NominalWheels()};
  const auto list = [&](bool is_there, std::string_view type) {
    if (is_there) device.samples.emplace_back(type);
  };
  list(true, WheelTicks::kTypeName);
  list(base.gyro.has_value(), GyroRate::kTypeName);
  list(base.compass.has_value(), Heading::kTypeName);
  list(base.gps.has_value(), PositionFix::kTypeName);
  list(base.motion_capture.has_value(), PoseFix::kTypeName);
  list(base.laser.has_value(), RangeScan::kTypeName);
  list(base.sightings.has_value(), Sightings::kTypeName);
  list(true, Bump::kTypeName);
  return {device, WriteOptions(base).Near("model").AsText(), base.max_wheel_m_per_s};
}

}  // namespace

RigSheet DescribeRig(const Scene& scene) {
  const RigOptions& rig = scene.options().rig;
  RigSheet sheet;
  for (const BaseOptions& base : rig.bases) sheet.bases.push_back(DescribeBase(base));
  if (!rig.camera) return sheet;
  sheet.camera = Calibration(*rig.camera);
  if (rig.bases.empty() || scene.options().world.camera) return sheet;
  const auto mounted = std::ranges::find_if(
      rig.bases, [](const BaseOptions& base) { return base.camera_mount.has_value(); });
  const BaseOptions& carrier = mounted != rig.bases.end() ? *mounted : rig.bases.front();
  sheet.camera->base = carrier.name;
  sheet.camera->base_from_camera = carrier.BaseFromCamera();
  return sheet;
}

// Acts last, so it undoes whatever the physics did to the body.
class LiveSimulation::Carrier final : public Actor {
 public:
  Carrier(const World& world, const std::string& name) {
    while (world.body(body_).name != name || world.body(body_).kind != Body::Kind::kFree) ++body_;
    const Pose& start = world.pose(body_);
    world_from_start_ = MakePlanarPose(start(0, 3), start(1, 3), Yaw(start));
  }

  void Aim(Time time, const Pose& start_from_base) {
    from_ = std::exchange(to_, {time, start_from_base});
  }

  void AfterStep(World& world) override {
    const double span_s = ToSeconds(to_.time - from_.time);
    const double share = span_s > 0 ? ToSeconds(world.time() - from_.time) / span_s : 1;
    // The world runs up to a step past the last pose, which is no reason to stand still.
    const double most = span_s > 0 ? 1 + std::min(ToSeconds(world.step()) / span_s, 1.0) : 1;
    world.Place(
        body_, world_from_start_ * Interpolate(from_.pose, to_.pose, std::clamp(share, 0.0, most)));
    world.rigid_body(body_).setLinearVelocity({0, 0, 0});
    world.rigid_body(body_).setAngularVelocity({0, 0, 0});
  }

 private:
  struct Goal {
    Time time{};
    Pose pose = Pose::Identity();
  };

  BodyId body_ = 0;
  Pose world_from_start_;
  Goal from_;
  Goal to_;
};

LiveSimulation::LiveSimulation(const Scene& scene, const Knowledge& knowledge, std::uint64_t seed,
                               std::optional<Time> duration)
    : ForwardingRig(MakeSimulator(scene, knowledge, seed, duration)),
      simulation_(dynamic_cast<Simulation&>(inner())) {}

std::optional<Time> LiveSimulation::planned_end() const { return simulation_.PlannedEnd(); }

std::optional<Sample> LiveSimulation::Next() { return NextUntil(Time::max(), Time()); }

std::optional<Sample> LiveSimulation::NextUntil(Time end, Time images_from) {
  return simulation_.NextUntil(end, images_from);
}

void LiveSimulation::CarryBase(Time time, const Pose& start_from_base) {
  if (carrier_ == nullptr) {
    auto carrier = std::make_unique<Carrier>(simulation_.world(), devices().bases.front().name);
    carrier_ = carrier.get();
    simulation_.Add(std::move(carrier));
  }
  carrier_->Aim(time, start_from_base);
}

}  // namespace skopos::sim
