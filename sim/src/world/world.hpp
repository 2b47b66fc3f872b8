#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "render/model.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"
#include "skopos/core/time.hpp"
#include "world/body.hpp"

class btDiscreteDynamicsWorld;
class btRigidBody;

namespace skopos::sim {

class Physics;

struct PhysicsOptions {
  double rate_hz = 240;
  int iterations = 50;
  double gravity_m_per_s2 = 9.81;

  void Declare(OptionSet& options);
};

struct RayHit {
  BodyId body = 0;
  double distance_m = 0;
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
};

// Bodies, where they are, and where they were for the last two seconds. z is up.
class World {
 public:
  explicit World(const PhysicsOptions& options = {});
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  BodyId Add(Body body, const Pose& world_from_body);
  const Body& body(BodyId id) const { return entries_[id].body; }

  Time time() const { return steps_ * step_; }
  Time step() const { return step_; }
  void Step();

  const Pose& pose(BodyId id) const;  // world_from_body, now.
  bool Remembers(Time time) const;
  Pose PoseAt(BodyId id, Time time) const;  // Between steps, interpolated.
  std::vector<Drawable> DrawablesAt(Time time) const;

  // Has the body there by the end of the next step, whatever is in its way. It then stays where it
  // was last driven until it is released, and leaves with the speed that it had.
  void Drive(BodyId id, const Pose& world_from_body);
  void Release(BodyId id);

  // Has the body there at once.
  void Place(BodyId id, const Pose& world_from_body);

  // Joined bodies keep their present poses to each other, and are driven, released and placed as
  // one. All that is joined to a fixed body is fixed.
  void Join(BodyId a, BodyId b);
  void Separate(BodyId a, BodyId b);
  bool MoveAsOne(BodyId a, BodyId b) const;

  // The first solid between two points.
  std::optional<RayHit> CastRay(const Eigen::Vector3d& from, const Eigen::Vector3d& to,
                                std::optional<BodyId> ignored = std::nullopt) const;

  // For actors with forces or constraints of their own. A rigid body's frame is that of its
  // principal axes, its user index is a BodyId, and driving, releasing or joining replaces it.
  btDiscreteDynamicsWorld& bullet();
  const btDiscreteDynamicsWorld& bullet() const;
  btRigidBody& rigid_body(BodyId id);

 private:
  struct Entry {
    Body body;
    std::vector<Pose> poses;  // A ring by step; a fixed body has one.
    Pose next_pose;           // Of a ghost.
  };

  const Pose& PoseAtStep(BodyId id, std::int64_t step) const;
  void NotePoses();

  Time step_;
  std::int64_t steps_ = 0;
  std::int64_t steps_kept_;
  std::vector<Entry> entries_;
  std::vector<BodyId> movers_;
  std::unique_ptr<Physics> physics_;
};

}  // namespace skopos::sim
