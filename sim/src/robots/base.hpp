#pragma once

#include <optional>
#include <vector>

#include "actor.hpp"
#include "robots/base_options.hpp"
#include "robots/floor.hpp"
#include "robots/motors.hpp"
#include "robots/robot_options.hpp"
#include "robots/tyres.hpp"
#include "skopos/core/random.hpp"
#include "world/body.hpp"

namespace skopos::sim {

// A differential drive: one rigid body on four ray-cast springs, for two wheels and two castors.
// Its origin is on the floor, midway between the wheels. Springs and tyres act at the height of its
// centre of mass, so that no proportions make it topple.
class Base final : public Actor {
 public:
  // What its own sensors of motion have added up since the start.
  struct Totals {
    Eigen::Vector2d wheels_rad = Eigen::Vector2d::Zero();  // Left and right.
    Eigen::Vector3d body_rad = Eigen::Vector3d::Zero();    // About its own axes.
  };

  // `body` is a free body of the world, which must outlive this.
  Base(const BaseOptions& options, RobotOptions robot, Floor floor, const Random& random,
       BodyId body, World& world);
  Base(const Base&) = delete;
  Base& operator=(const Base&) = delete;
  ~Base() override;

  const BaseOptions& options() const { return options_; }
  const RobotOptions& robot() const { return robot_; }
  BodyId body() const { return body_; }
  const btRigidBody& rigid_body() const { return rigid_body_; }

  Totals TotalsAt(Time time) const;  // Within the last step.
  Bump Bumper() const;

  void BeforeStep(World& world) override;
  void AfterStep(World& world) override;
  bool Obey(const Command& command) override;
  void ListConstants(std::vector<Value>& constants) const override;

 private:
  struct Spring {
    Eigen::Vector3d top_in_base;
    double weight_share;
    double sag_m;  // Under that share.
  };
  struct Support {
    btVector3 arm;
    double load = 0;
    Floor::Footing footing;
  };
  struct Slide {
    btVector3 linear{0, 0, 0};
    btVector3 angular{0, 0, 0};
  };

  void Kidnapping();
  Slide PushedSlide() const;
  std::vector<Support> Suspend();
  void Grip(const std::vector<Support>& supports, const Eigen::Vector2d& wheel_rad_per_s);
  void TurnEncoders(const Eigen::Vector2d& wheel_rad_per_s);

  BaseOptions options_;
  RobotOptions robot_;
  Floor floor_;
  Random random_;
  BodyId body_;
  World& world_;
  btRigidBody& rigid_body_;
  Eigen::Vector2d wheel_radii_m_;
  std::vector<Spring> springs_;  // The left and the right wheel come first.
  Motors motors_;
  Tyres tyres_;
  Totals before_step_;
  Totals totals_;
};

}  // namespace skopos::sim
