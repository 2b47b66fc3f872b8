#include "robots/base_sensors.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <type_traits>
#include <utility>

#include "robots/ranging.hpp"
#include "simulation.hpp"

namespace skopos::sim {
namespace {

// What a sensor has to go on for one reading.
struct Moment {
  const World& world;
  Time time;
  Pose world_from_base;
  Random random;
};

// `Read` turns a Moment into an optional sample's data.
template <class Read>
class SteadySensor final : public Sensor {
 public:
  SteadySensor(const Base& base, double rate_hz, const Random& random, Read read)
      : base_(base), rate_hz_(rate_hz), random_(random), read_(std::move(read)) {}

  Time next_time() const override { return next_time_; }

  std::optional<Sample> Measure(const World& world) override {
    const Time time = next_time_;
    Moment moment{world, time, world.PoseAt(base_.body(), time), random_.At(count_)};
    next_time_ = FromSeconds(static_cast<double>(++count_) / rate_hz_);
    auto data = read_(moment);
    if (!data) return std::nullopt;
    return Sample{time, base_.options().name, std::move(*data)};
  }

 private:
  const Base& base_;
  double rate_hz_;
  Random random_;
  Read read_;
  std::uint64_t count_ = 0;
  Time next_time_{};
};

Eigen::Vector3d Noise(Random& random, double sigma) {
  return Eigen::Vector3d{random.Normal(), random.Normal(), random.Normal()} * sigma;
}

auto Encoders(const Base& base) {
  return [&base](Moment& moment) {
    const Eigen::Array2d ticks = base.TotalsAt(moment.time).wheels_rad *
                                 (base.options().ticks_per_turn / (2 * std::numbers::pi));
    // A wheel starts half way between two ticks.
    return std::optional(WheelTicks{std::floor(ticks[0] + 0.5), std::floor(ticks[1] + 0.5)});
  };
}

auto Gyro(const Base& base, const GyroOptions& gyro) {
  Eigen::Vector3d bias(0, 0, base.robot().gyro_bias_rad_per_s);
  Eigen::Vector3d last_rad = Eigen::Vector3d::Zero();
  return [&base, gyro, bias, last_rad](Moment& moment) mutable {
    const Eigen::Vector3d total_rad = base.TotalsAt(moment.time).body_rad;
    const Eigen::Vector3d rate = (total_rad - last_rad) * gyro.rate_hz;
    last_rad = total_rad;
    bias += Noise(moment.random, gyro.bias_walk / std::sqrt(gyro.rate_hz));
    return std::optional(GyroRate{rate * base.robot().gyro_scale + bias +
                                  Noise(moment.random, gyro.sigma_rad_per_s)});
  };
}

auto Compass(const CompassOptions& compass) {
  return [sigma_rad = ToRadians(compass.sigma_deg)](Moment& moment) {
    const double yaw_rad = moment.random.Normal(Yaw(moment.world_from_base), sigma_rad);
    return std::optional(Heading{WrapAngle(yaw_rad), sigma_rad});
  };
}

auto Gps(const Base& base, const GpsOptions& gps) {
  return [&base, gps](Moment& moment) -> std::optional<PositionFix> {
    for (const auto& [from_s, to_s] : base.robot().gps_outages_s) {
      if (moment.time >= FromSeconds(from_s) && moment.time < FromSeconds(to_s)) return {};
    }
    return PositionFix{moment.world_from_base.translation() + Noise(moment.random, gps.sigma_m),
                       gps.sigma_m};
  };
}

auto MotionCapture(const MotionCaptureOptions& capture) {
  return [capture](Moment& moment) {
    PoseFix fix{moment.world_from_base, capture.sigma_m, ToRadians(capture.sigma_deg)};
    fix.world_from_base.pretranslate(Noise(moment.random, fix.sigma_m));
    fix.world_from_base.rotate(RotationFromVector(Noise(moment.random, fix.sigma_rad)));
    return std::optional(fix);
  };
}

auto Laser(const Base& base, const LaserOptions& laser) {
  return [&base, laser](Moment& moment) {
    return std::optional(
        Scan(laser, moment.world, moment.world_from_base, base.rigid_body(), moment.random));
  };
}

auto Sighter(const Base& base, const SightingOptions& sighting, std::vector<const Base*> others,
             const Map& map) {
  std::erase_if(others, [&](const Base* other) { return other == &base || !sighting.robots; });
  std::vector<Landmark> targets;
  targets.reserve(others.size() + map.landmarks.size());
  for (const Base* other : others) targets.push_back({.name = other->options().name});
  targets.insert(targets.end(), map.landmarks.begin(), map.landmarks.end());
  return [sighting, others, targets](Moment& moment) mutable {
    for (std::size_t i = 0; i < others.size(); ++i) {
      const Pose world_from_other = moment.world.PoseAt(others[i]->body(), moment.time);
      targets[i].position_m = world_from_other.translation().head<2>();
    }
    return std::optional(
        Sight(sighting, targets, moment.world, moment.world_from_base, moment.random));
  };
}

auto Bumper(const Base& base) {
  return [&base, last = Bump()](Moment& /*moment*/) mutable -> std::optional<Bump> {
    const Bump now = base.Bumper();
    if (now.left == last.left && now.centre == last.centre && now.right == last.right) return {};
    return last = now;
  };
}

}  // namespace

void AddBaseSensors(const Base& base, const std::vector<const Base*>& team, const Map& map,
                    const Random& random, Simulation& simulation) {
  const BaseOptions& options = base.options();
  BaseDevice device{.name = options.name, .wheels = options.NominalWheels()};
  const auto add = [&]<class Read>(double rate_hz, Read read) {
    const std::string_view type = std::invoke_result_t<Read, Moment&>::value_type::kTypeName;
    device.samples.emplace_back(type);
    simulation.Add(
        std::make_unique<SteadySensor<Read>>(base, rate_hz, random.Stream(type), std::move(read)));
  };

  add(options.rate_hz, Encoders(base));
  if (const auto& gyro = options.gyro) add(gyro->rate_hz, Gyro(base, *gyro));
  if (const auto& compass = options.compass) add(compass->rate_hz, Compass(*compass));
  if (const auto& gps = options.gps) add(gps->rate_hz, Gps(base, *gps));
  if (const auto& capture = options.motion_capture) add(capture->rate_hz, MotionCapture(*capture));
  if (const auto& laser = options.laser) add(laser->rate_hz, Laser(base, *laser));
  if (const auto& sighting = options.sightings) {
    add(sighting->rate_hz, Sighter(base, *sighting, team, map));
  }
  add(options.rate_hz, Bumper(base));
  simulation.Add(std::move(device));
}

}  // namespace skopos::sim
