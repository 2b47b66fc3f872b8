#include "world/physics.hpp"

#include <btBulletDynamicsCommon.h>

#include <algorithm>
#include <set>

#include "world/bullet.hpp"
#include "world/collider.hpp"
#include "world/mass.hpp"

namespace skopos::sim {
namespace {

// Bullet's own limits suit crates: at them, a part would fall asleep while it still slides.
constexpr double kSleepBelowMPerS = 0.004;
constexpr double kSleepBelowRadPerS = 0.2;

// Without these a rod gains speed from the jitter of its contacts, and rolls off any table.
constexpr double kRollingFrictionM = 0.0005;
constexpr double kAngularDamping = 0.9;

// Clearing Bullet's usual 8 MB is half the cost of a tiny run. Full pools spill over to the heap.
btDefaultCollisionConstructionInfo SmallPools() {
  btDefaultCollisionConstructionInfo pools;
  pools.m_defaultMaxPersistentManifoldPoolSize = 128;
  pools.m_defaultMaxCollisionAlgorithmPoolSize = 256;
  return pools;
}

struct EngineParts {
  btDefaultCollisionConfiguration configuration{SmallPools()};
  btCollisionDispatcher dispatcher{&configuration};
  btDbvtBroadphase broadphase;
  btSequentialImpulseConstraintSolver solver;
};

struct NearestHit : btCollisionWorld::ClosestRayResultCallback {
  using ClosestRayResultCallback::ClosestRayResultCallback;

  bool needsCollision(btBroadphaseProxy* proxy) const override {
    return proxy->m_clientObject != ignored;
  }

  const btCollisionObject* ignored = nullptr;
};

}  // namespace

class Physics::Engine : private EngineParts, public btDiscreteDynamicsWorld {
 public:
  explicit Engine(const PhysicsOptions& options)
      : btDiscreteDynamicsWorld(&dispatcher, &broadphase, &solver, &configuration) {
    setGravity({0, 0, -options.gravity_m_per_s2});
    setForceUpdateAllAabbs(false);
    getSolverInfo().m_numIterations = options.iterations;
    getSolverInfo().m_leastSquaresResidualThreshold = 1e-18;  // Stops at a nanometre a second.
    getSolverInfo().m_solverMode |= SOLVER_USE_2_FRICTION_DIRECTIONS;
    getSolverInfo().m_splitImpulsePenetrationThreshold = 0;  // Overlap must not become speed.
  }

 private:
  // Bullet would give a driven body the velocity of its last step; we give it that of the next.
  void saveKinematicState(btScalar /*seconds*/) override {}
};

struct Physics::Member {
  Collider collider;
  Mass mass;
  bool is_fixed;
  double friction;
  std::set<BodyId> joints;
  std::shared_ptr<Group> group;
  Pose group_from_body;

  Pose pose() const;
};

// One rigid body, which is in the engine for as long as it lives.
class Physics::Group {
 public:
  enum class Kind { kFixed, kDriven, kFree };

  // Takes the members as they lie, and tells them where they are within it.
  Group(Engine& engine, const std::vector<Member*>& members, Kind kind)
      : engine_(engine), kind_(kind), body_(0, nullptr, nullptr) {
    Mass mass;
    for (const Member* member : members) mass += member->mass.Moved(member->pose());
    const PrincipalAxes axes = mass.Principal();
    goal_ = axes.frame_from_axes;
    for (Member* member : members) {
      member->group_from_body = goal_.inverse() * member->pose();
      member->collider.AddTo(shape_, member->group_from_body);
    }

    body_.setCollisionShape(&shape_);
    body_.setFriction(members.front()->friction);
    if (kind == Kind::kFree) {
      body_.setMassProps(mass.kg, ToBullet(axes.inertia_kg_m2));
      body_.setRollingFriction(kRollingFrictionM);
      body_.setDamping(0, kAngularDamping);
      body_.setSleepingThresholds(kSleepBelowMPerS, kSleepBelowRadPerS);
    } else if (kind == Kind::kDriven) {
      body_.setCollisionFlags(btCollisionObject::CF_KINEMATIC_OBJECT);
      body_.setActivationState(DISABLE_DEACTIVATION);
    }
    body_.setCenterOfMassTransform(ToBullet(goal_));
    engine_.addRigidBody(&body_);
  }
  Group(const Group&) = delete;
  Group& operator=(const Group&) = delete;
  ~Group() { engine_.removeRigidBody(&body_); }

  Kind kind() const { return kind_; }
  btRigidBody& body() { return body_; }
  Pose pose() const { return FromBullet(body_.getWorldTransform()); }

  void SetGoal(const Pose& goal) { goal_ = goal; }

  void HeadForGoal(double seconds) {
    const Pose now = pose();
    const Eigen::Vector3d turn = VectorFromRotation(goal_.linear() * now.linear().transpose());
    body_.setLinearVelocity(ToBullet(Eigen::Vector3d(goal_.translation() - now.translation())) /
                            seconds);
    body_.setAngularVelocity(ToBullet(turn) / seconds);
  }

  void JumpToGoal() {
    body_.setCenterOfMassTransform(ToBullet(goal_));
    engine_.updateSingleAabb(&body_);
  }

  void TakeVelocityOf(const Group& other) {
    const btRigidBody& from = other.body_;
    body_.setLinearVelocity(from.getVelocityInLocalPoint(body_.getCenterOfMassPosition() -
                                                         from.getCenterOfMassPosition()));
    body_.setAngularVelocity(from.getAngularVelocity());
  }

 private:
  Engine& engine_;
  Kind kind_;
  Pose goal_;
  btCompoundShape shape_;
  btRigidBody body_;
};

// Before a member has a group, the world stands in for it.
Pose Physics::Member::pose() const {
  return group ? group->pose() * group_from_body : group_from_body;
}

Physics::Physics(const PhysicsOptions& options) : engine_(std::make_unique<Engine>(options)) {}
Physics::~Physics() = default;

void Physics::Add(BodyId id, const Body& body, const Pose& world_from_body) {
  members_[id] = std::make_unique<Member>(Member{.collider = Collider(body),
                                                 .mass = MassOf(body),
                                                 .is_fixed = body.kind == Body::Kind::kFixed,
                                                 .friction = body.friction,
                                                 .group_from_body = world_from_body});
  Regroup(id, false);
}

void Physics::Step(double seconds) {
  for (Group* group : driven_) group->HeadForGoal(seconds);
  engine_->stepSimulation(seconds, 0);
  for (Group* group : driven_) group->JumpToGoal();
}

Pose Physics::pose(BodyId id) const { return members_.at(id)->pose(); }

void Physics::Drive(BodyId id, const Pose& world_from_body) {
  const Member& member = *members_.at(id);
  if (member.group->kind() == Group::Kind::kFree) {
    Regroup(id, true);
    WakeAll();
  }
  member.group->SetGoal(world_from_body * member.group_from_body.inverse());
}

void Physics::Release(BodyId id) {
  if (members_.at(id)->group->kind() == Group::Kind::kDriven) Regroup(id, false);
}

void Physics::Place(BodyId id, const Pose& world_from_body) {
  const Member& member = *members_.at(id);
  if (member.group->kind() == Group::Kind::kFixed) return;
  member.group->SetGoal(world_from_body * member.group_from_body.inverse());
  member.group->JumpToGoal();
  WakeAll();
}

void Physics::Join(BodyId a, BodyId b) {
  members_.at(a)->joints.insert(b);
  members_.at(b)->joints.insert(a);
  Regroup(a, members_[a]->group->kind() == Group::Kind::kDriven ||
                 members_[b]->group->kind() == Group::Kind::kDriven);
}

void Physics::Separate(BodyId a, BodyId b) {
  members_.at(a)->joints.erase(b);
  members_.at(b)->joints.erase(a);
  const bool is_driven = members_[a]->group->kind() == Group::Kind::kDriven;
  Regroup(a, is_driven);
  Regroup(b, is_driven);
}

bool Physics::MoveAsOne(BodyId a, BodyId b) const {
  return members_.contains(a) && members_.contains(b) &&
         members_.at(a)->group == members_.at(b)->group;
}

std::vector<BodyId> Physics::JoinedTo(BodyId id) const {
  std::vector<BodyId> found = {id};
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const BodyId next : members_.at(found[i])->joints) {
      if (std::ranges::find(found, next) == found.end()) found.push_back(next);
    }
  }
  return found;
}

void Physics::Regroup(BodyId id, bool is_driven) {
  std::vector<Member*> joined;
  for (const BodyId other : JoinedTo(id)) {
    joined.push_back(members_.at(other).get());
    std::erase(driven_, joined.back()->group.get());
  }
  Group::Kind kind = is_driven ? Group::Kind::kDriven : Group::Kind::kFree;
  if (std::ranges::any_of(joined, &Member::is_fixed)) kind = Group::Kind::kFixed;

  const auto group = std::make_shared<Group>(*engine_, joined, kind);
  group->body().setUserIndex(id);
  if (kind == Group::Kind::kDriven) driven_.push_back(group.get());
  if (kind == Group::Kind::kFree && joined[0]->group) group->TakeVelocityOf(*joined[0]->group);
  for (Member* member : joined) member->group = group;
}

// A sleeping body does not notice when its support is taken away.
void Physics::WakeAll() {
  for (const auto& [id, member] : members_) member->group->body().activate();
}

std::optional<RayHit> Physics::CastRay(const Eigen::Vector3d& from, const Eigen::Vector3d& to,
                                       std::optional<BodyId> ignored) const {
  NearestHit hit(ToBullet(from), ToBullet(to));
  if (ignored && members_.contains(*ignored)) hit.ignored = &members_.at(*ignored)->group->body();
  engine_->rayTest(hit.m_rayFromWorld, hit.m_rayToWorld, hit);
  if (!hit.hasHit()) return std::nullopt;
  return RayHit{.body = hit.m_collisionObject->getUserIndex(),
                .distance_m = hit.m_closestHitFraction * (to - from).norm(),
                .normal = FromBullet(hit.m_hitNormalWorld)};
}

btDiscreteDynamicsWorld& Physics::bullet() { return *engine_; }
btRigidBody& Physics::rigid_body(BodyId id) { return members_.at(id)->group->body(); }

}  // namespace skopos::sim
