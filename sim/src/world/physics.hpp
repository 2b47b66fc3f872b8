#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "world/world.hpp"

namespace skopos::sim {

// The solid bodies of a World, in Bullet. World says what each function does.
//
// Bodies that are joined form one compound rigid body, as constraints would flex by millimetres.
class Physics {
 public:
  explicit Physics(const PhysicsOptions& options);
  Physics(const Physics&) = delete;
  Physics& operator=(const Physics&) = delete;
  ~Physics();

  void Add(BodyId id, const Body& body, const Pose& world_from_body);
  void Step(double seconds);
  Pose pose(BodyId id) const;

  void Drive(BodyId id, const Pose& world_from_body);
  void Release(BodyId id);
  void Place(BodyId id, const Pose& world_from_body);

  void Join(BodyId a, BodyId b);
  void Separate(BodyId a, BodyId b);
  bool MoveAsOne(BodyId a, BodyId b) const;

  std::optional<RayHit> CastRay(const Eigen::Vector3d& from, const Eigen::Vector3d& to,
                                std::optional<BodyId> ignored) const;

  btDiscreteDynamicsWorld& bullet();
  btRigidBody& rigid_body(BodyId id);

 private:
  class Engine;
  class Group;
  struct Member;

  std::vector<BodyId> JoinedTo(BodyId id) const;
  void Regroup(BodyId id, bool is_driven);
  void WakeAll();

  std::unique_ptr<Engine> engine_;
  std::map<BodyId, std::unique_ptr<Member>> members_;
  std::vector<Group*> driven_;
};

}  // namespace skopos::sim
