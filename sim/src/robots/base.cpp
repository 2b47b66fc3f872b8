#include "robots/base.hpp"

#include <BulletDynamics/Dynamics/btDiscreteDynamicsWorld.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "robots/ray_caster.hpp"
#include "skopos/core/calibration.hpp"
#include "world/bullet.hpp"
#include "world/world.hpp"

namespace skopos::sim {
namespace {

using std::numbers::pi;

// The wheels are softly sprung, as on real bases, so that they grip while a castor climbs a bump.
constexpr double kWheelWeightShare = 0.35;
constexpr double kWheelSagM = 0.012;
constexpr double kCastorSagM = 0.001;
constexpr double kCastorReach = 0.7;  // Of the body's radius.
constexpr double kDampingPerS = 13;   // Of each spring, for each kilogram of the body.

constexpr double kTyreFriction = 0.8;
constexpr double kPushMPerS2 = 100;  // The most that whoever pushes can give each wheel.

constexpr double kBumperTravelM = 0.002;
constexpr double kBumperCentreRad = ToRadians(30);

}  // namespace

Base::Base(const BaseOptions& options, RobotOptions robot, Floor floor, const Random& random,
           BodyId body, World& world)
    : options_(options),
      robot_(std::move(robot)),
      floor_(std::move(floor)),
      random_(random),
      body_(body),
      world_(world),
      rigid_body_(world.rigid_body(body)),
      motors_(options),
      tyres_(rigid_body_) {
  const WheelGeometry wheels = robot_.TrueWheels(options.NominalWheels());
  wheel_radii_m_ = {wheels.left_wheel_diameter_m / 2, wheels.right_wheel_diameter_m / 2};

  const double z = rigid_body_.getCenterOfMassPosition().z() - world.pose(body).translation().z();
  const double castor_x = kCastorReach * options.body_diameter_m / 2;
  springs_ = {{{0, wheels.wheel_separation_m / 2, z}, kWheelWeightShare, kWheelSagM},
              {{0, -wheels.wheel_separation_m / 2, z}, kWheelWeightShare, kWheelSagM},
              {{castor_x, 0, z}, 0.5 - kWheelWeightShare, kCastorSagM},
              {{-castor_x, 0, z}, 0.5 - kWheelWeightShare, kCastorSagM}};

  rigid_body_.setDamping(0, 0);
  rigid_body_.setActivationState(DISABLE_DEACTIVATION);
  world.bullet().addConstraint(&tyres_);
}

Base::~Base() { world_.bullet().removeConstraint(&tyres_); }

void Base::BeforeStep(World& /*world*/) {
  before_step_ = totals_;
  Kidnapping();
  const Eigen::Vector2d wheel_rad_per_s = motors_.Step(ToSeconds(world_.step()));
  Grip(Suspend(), wheel_rad_per_s);
  TurnEncoders(wheel_rad_per_s);
}

void Base::AfterStep(World& /*world*/) {
  totals_.body_rad += world_.pose(body_).linear().transpose() *
                      FromBullet(rigid_body_.getAngularVelocity()) * ToSeconds(world_.step());
}

void Base::Kidnapping() {
  for (const Kidnap& kidnap : robot_.kidnaps) {
    if (FromSeconds(kidnap.at_s) / world_.step() != world_.time() / world_.step()) continue;
    const Pose to = kidnap.to.WorldFromSpot();
    const btMatrix3x3 turn = ToBullet(Pose(to * world_.pose(body_).inverse())).getBasis();
    rigid_body_.setLinearVelocity(turn * rigid_body_.getLinearVelocity());
    world_.Place(body_, to);
  }
}

// A push starts and ends gently: its speed is a raised cosine.
Base::Slide Base::PushedSlide() const {
  Slide slide;
  for (const Push& push : robot_.pushes) {
    const double phase = (ToSeconds(world_.time()) - push.at_s) / push.duration_s;
    if (phase <= 0 || phase >= 1) continue;
    const double share_per_s = (1 - std::cos(2 * pi * phase)) / push.duration_s;
    slide.linear += btVector3(push.shift_m.x(), push.shift_m.y(), 0) * share_per_s;
    slide.angular += btVector3(0, 0, ToRadians(push.turn_deg)) * share_per_s;
  }
  return slide;
}

// Each spring looks down from hub height for the floor, or for a rug or ramp on it.
std::vector<Base::Support> Base::Suspend() {
  const Pose& world_from_base = world_.pose(body_);
  const double radius_m = options_.wheel_diameter_m / 2;
  const btVector3 origin = ToBullet(Eigen::Vector3d(world_from_base.translation()));
  const btVector3 reach(options_.body_diameter_m, options_.body_diameter_m, 2 * radius_m);
  const RayCaster ground(world_.bullet(), origin - reach, origin + reach,
                         RayCaster::Targets::kStatic);

  const double mass_kg = rigid_body_.getMass();
  const double weight = -rigid_body_.getGravity().z() * mass_kg;
  std::vector<Support> supports;
  supports.reserve(springs_.size());
  for (const Spring& spring : springs_) {
    const Eigen::Vector3d top = world_from_base * spring.top_in_base;
    const double foot_m = top.z() - spring.top_in_base.z();
    const btVector3 hub(top.x(), top.y(), foot_m + radius_m);
    const std::optional<double> drop_m = ground.Cast(hub, {0, 0, -1}, 3 * radius_m);
    const Floor::Footing footing = floor_.Under(top.head<2>(), radius_m);
    const double ground_m = std::max(footing.lift_m, drop_m ? hub.z() - *drop_m : 0);

    const btVector3 arm = ToBullet(top) - rigid_body_.getCenterOfMassPosition();
    const double squeeze_m = spring.sag_m + ground_m - foot_m;
    const double force = weight * spring.weight_share * squeeze_m / spring.sag_m -
                         kDampingPerS * mass_kg * rigid_body_.getVelocityInLocalPoint(arm).z();
    const double load = squeeze_m > 0 ? std::max(force, 0.0) : 0;
    rigid_body_.applyForce({0, 0, load}, arm);
    supports.push_back({arm, load, footing});
  }
  return supports;
}

void Base::Grip(const std::vector<Support>& supports, const Eigen::Vector2d& wheel_rad_per_s) {
  // Bullet moves a body straight through a step, so the chord of an arc needs the mid-step heading.
  const double half_turn_rad = rigid_body_.getAngularVelocity().z() * ToSeconds(world_.step()) / 2;
  const double heading_rad = Yaw(world_.pose(body_)) + half_turn_rad;
  const double rolling_rad = heading_rad + ToRadians(robot_.misalignment_deg);
  const Eigen::Vector2d forward(std::cos(rolling_rad), std::sin(rolling_rad));
  const btVector3 axis(forward.x(), forward.y(), 0);

  const Slide slide = PushedSlide();
  const bool is_pushed = !slide.linear.isZero() || !slide.angular.isZero();
  for (int wheel = 0; wheel < 2; ++wheel) {
    const auto& [arm, load, footing] = supports[wheel];
    const btVector3 mid_step_arm = arm + btVector3(0, 0, half_turn_rad).cross(arm);
    const double rim_m_per_s = wheel_rad_per_s[wheel] * wheel_radii_m_[wheel];
    const double level_share = 1 / std::hypot(1, footing.slope.dot(forward));
    tyres_.Set(wheel, {.arm = mid_step_arm,
                       .forward = axis,
                       .velocity = axis * (rim_m_per_s * level_share * (1 - footing.slip)) +
                                   slide.linear + slide.angular.cross(mid_step_arm),
                       .max_force =
                           is_pushed ? kPushMPerS2 * rigid_body_.getMass() : kTyreFriction * load});
  }
}

// On an uneven floor a wheel rolls a little more or less than it travels.
void Base::TurnEncoders(const Eigen::Vector2d& wheel_rad_per_s) {
  for (int wheel = 0; wheel < 2; ++wheel) {
    const double turn_rad = wheel_rad_per_s[wheel] * ToSeconds(world_.step());
    const double variance = floor_.roughness_m * std::abs(turn_rad) / wheel_radii_m_[wheel];
    totals_.wheels_rad[wheel] += random_.Normal(turn_rad, std::sqrt(variance));
  }
}

Base::Totals Base::TotalsAt(Time time) const {
  const double ago = ToSeconds(world_.time() - time) / ToSeconds(world_.step());
  return {totals_.wheels_rad + ago * (before_step_.wheels_rad - totals_.wheels_rad),
          totals_.body_rad + ago * (before_step_.body_rad - totals_.body_rad)};
}

// The bumper covers the front half of the body's side.
Bump Base::Bumper() const {
  Bump bump;
  btDispatcher& dispatcher = *world_.bullet().getDispatcher();
  for (int i = 0; i < dispatcher.getNumManifolds(); ++i) {
    const btPersistentManifold& manifold = *dispatcher.getManifoldByIndexInternal(i);
    const bool is_second = manifold.getBody1() == &rigid_body_;
    if (!is_second && manifold.getBody0() != &rigid_body_) continue;
    for (int j = 0; j < manifold.getNumContacts(); ++j) {
      const btManifoldPoint& contact = manifold.getContactPoint(j);
      const Eigen::Vector3d outward = world_.pose(body_).linear().transpose() *
                                      FromBullet(contact.m_normalWorldOnB) * (is_second ? 1 : -1);
      const bool is_side = std::abs(outward.z()) < outward.head<2>().norm();
      if (contact.getDistance() > kBumperTravelM || !is_side || outward.x() <= 0) continue;
      const double bearing_rad = std::atan2(outward.y(), outward.x());
      bump.left |= bearing_rad > kBumperCentreRad;
      bump.centre |= std::abs(bearing_rad) <= kBumperCentreRad;
      bump.right |= bearing_rad < -kBumperCentreRad;
    }
  }
  return bump;
}

bool Base::Obey(const Command& command) {
  const auto* drive = std::get_if<Drive>(&command.action);
  if (drive == nullptr || !(command.device.empty() || command.device == options_.name))
    return false;
  motors_.Command(*drive);
  return true;
}

void Base::ListConstants(std::vector<Value>& constants) const {
  const WheelGeometry nominal = options_.NominalWheels();
  WheelCalibration truth{.wheels = robot_.TrueWheels(nominal), .nominal = nominal};
  if (options_.gyro) truth.gyro = {robot_.gyro_scale, robot_.gyro_bias_rad_per_s};
  constants.emplace_back(truth, Time(0), options_.name);
}

}  // namespace skopos::sim
