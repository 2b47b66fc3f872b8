#include "world/world.hpp"

#include <algorithm>

#include "world/physics.hpp"

namespace skopos::sim {
namespace {

constexpr Time kMemory = std::chrono::seconds(2);

}  // namespace

void PhysicsOptions::Declare(OptionSet& options) {
  options.Add("rate_hz", rate_hz, "Steps in a second").Unit("Hz").Range(30, 5000);
  options.Add("iterations", iterations, "Of the contact solver, in each step").Range(1, 1000);
  options.Add("gravity", gravity_m_per_s2, "Downwards").Unit("m/s^2").Range(0, 100);
}

World::World(const PhysicsOptions& options)
    : step_(FromSeconds(1 / options.rate_hz)),
      steps_kept_(kMemory / step_ + 2),
      physics_(std::make_unique<Physics>(options)) {}

World::~World() = default;

BodyId World::Add(Body body, const Pose& world_from_body) {
  const auto id = static_cast<BodyId>(entries_.size());
  const bool moves = body.kind != Body::Kind::kFixed;
  if (moves) movers_.push_back(id);
  if (body.kind != Body::Kind::kGhost) physics_->Add(id, body, world_from_body);
  entries_.push_back({.body = std::move(body),
                      .poses = std::vector<Pose>(moves ? steps_kept_ : 1, world_from_body),
                      .next_pose = world_from_body});
  return id;
}

void World::Step() {
  physics_->Step(ToSeconds(step_));
  ++steps_;
  NotePoses();
}

void World::NotePoses() {
  for (const BodyId id : movers_) {
    Entry& entry = entries_[id];
    entry.poses[steps_ % steps_kept_] =
        entry.body.kind == Body::Kind::kGhost ? entry.next_pose : physics_->pose(id);
  }
}

const Pose& World::PoseAtStep(BodyId id, std::int64_t step) const {
  const std::vector<Pose>& poses = entries_[id].poses;
  return poses[step % poses.size()];
}

const Pose& World::pose(BodyId id) const { return PoseAtStep(id, steps_); }

bool World::Remembers(Time time) const {
  return time >= std::max(Time(0), this->time() - kMemory) && time <= this->time();
}

Pose World::PoseAt(BodyId id, Time time) const {
  time = std::clamp(time, std::max(Time(0), this->time() - kMemory), this->time());
  const Pose& before = PoseAtStep(id, time / step_);
  if (time % step_ == Time(0) || entries_[id].poses.size() == 1) return before;
  return Interpolate(before, PoseAtStep(id, time / step_ + 1),
                     ToSeconds(time % step_) / ToSeconds(step_));
}

std::vector<Drawable> World::DrawablesAt(Time time) const {
  std::vector<Drawable> drawables;
  for (BodyId id = 0; id < std::ssize(entries_); ++id) {
    const Body& body = entries_[id].body;
    const Pose world_from_body = PoseAt(id, time);
    for (const Piece& piece : body.pieces) {
      drawables.push_back({.model = &piece.model,
                           .world_from_model = world_from_body * piece.body_from_piece,
                           .owner = id,
                           .moves = body.kind != Body::Kind::kFixed,
                           .casts_shadow = body.casts_shadow});
    }
  }
  return drawables;
}

void World::Drive(BodyId id, const Pose& world_from_body) {
  if (body(id).kind == Body::Kind::kGhost) {
    entries_[id].next_pose = world_from_body;
  } else {
    physics_->Drive(id, world_from_body);
  }
}

void World::Place(BodyId id, const Pose& world_from_body) {
  Entry& entry = entries_[id];
  if (entry.body.kind == Body::Kind::kGhost) {
    entry.poses[steps_ % steps_kept_] = entry.next_pose = world_from_body;
    return;
  }
  physics_->Place(id, world_from_body);
  for (const BodyId mover : movers_) {
    if (!MoveAsOne(id, mover)) continue;
    entries_[mover].poses[steps_ % steps_kept_] = physics_->pose(mover);
  }
}

void World::Release(BodyId id) { physics_->Release(id); }
void World::Join(BodyId a, BodyId b) { physics_->Join(a, b); }
void World::Separate(BodyId a, BodyId b) { physics_->Separate(a, b); }
bool World::MoveAsOne(BodyId a, BodyId b) const { return physics_->MoveAsOne(a, b); }

std::optional<RayHit> World::CastRay(const Eigen::Vector3d& from, const Eigen::Vector3d& to,
                                     std::optional<BodyId> ignored) const {
  return physics_->CastRay(from, to, ignored);
}

btDiscreteDynamicsWorld& World::bullet() { return physics_->bullet(); }
const btDiscreteDynamicsWorld& World::bullet() const { return physics_->bullet(); }
btRigidBody& World::rigid_body(BodyId id) { return physics_->rigid_body(id); }

}  // namespace skopos::sim
