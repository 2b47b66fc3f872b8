#include "robots/ray_caster.hpp"

#include <BulletCollision/CollisionShapes/btBoxShape.h>
#include <BulletCollision/CollisionShapes/btCompoundShape.h>
#include <LinearMath/btAabbUtil2.h>

#include <algorithm>
#include <limits>

namespace skopos::sim {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

// A ray, prepared for the slab test (Kay and Kajiya 1986).
class Ray {
 public:
  Ray(const btVector3& from, const btVector3& direction) : from_(from) {
    for (int i = 0; i < 3; ++i) inverse_[i] = direction[i] == 0 ? 1e30 : 1 / direction[i];
  }

  // Where it enters a box along the axes; below zero if it starts inside.
  double Entry(const btVector3& low, const btVector3& high) const {
    double enter = -kNever;
    double leave = kNever;
    for (int i = 0; i < 3; ++i) {
      const double a = (low[i] - from_[i]) * inverse_[i];
      const double b = (high[i] - from_[i]) * inverse_[i];
      enter = std::max(enter, std::min(a, b));
      leave = std::min(leave, std::max(a, b));
    }
    return leave >= std::max(enter, 0.0) ? enter : kNever;
  }

 private:
  btVector3 from_;
  btVector3 inverse_{0, 0, 0};
};

double DistanceToBox(const btBoxShape& box, const btTransform& world_from_box,
                     const btVector3& from, const btVector3& direction) {
  const btVector3 half = box.getHalfExtentsWithMargin();
  const Ray ray(world_from_box.invXform(from), direction * world_from_box.getBasis());
  const double distance = ray.Entry(-half, half);
  return distance >= 0 ? distance : kNever;
}

}  // namespace

RayCaster::RayCaster(const btCollisionWorld& world, const btVector3& low, const btVector3& high,
                     Targets targets, const btCollisionObject* ignored)
    : low_(low), high_(high) {
  const btCollisionObjectArray& objects = world.getCollisionObjectArray();
  for (int i = 0; i < objects.size(); ++i) {
    const btCollisionObject& object = *objects[i];
    if (&object == ignored || (targets == Targets::kStatic && !object.isStaticObject())) continue;
    const btBroadphaseProxy& bounds = *object.getBroadphaseHandle();
    if (!TestAabbAgainstAabb2(low, high, bounds.m_aabbMin, bounds.m_aabbMax)) continue;
    Collect(object, *object.getCollisionShape(), object.getWorldTransform());
  }
}

void RayCaster::Collect(const btCollisionObject& object, const btCollisionShape& shape,
                        const btTransform& world_from_shape) {
  if (shape.isCompound()) {
    const auto& compound = static_cast<const btCompoundShape&>(shape);
    for (int i = 0; i < compound.getNumChildShapes(); ++i) {
      Collect(object, *compound.getChildShape(i), world_from_shape * compound.getChildTransform(i));
    }
    return;
  }
  Solid solid{.object = &object, .shape = &shape, .world_from_shape = world_from_shape};
  shape.getAabb(world_from_shape, solid.low, solid.high);
  if (TestAabbAgainstAabb2(low_, high_, solid.low, solid.high)) solids_.push_back(solid);
}

std::optional<double> RayCaster::Cast(const btVector3& from, const btVector3& direction,
                                      double reach_m) const {
  const Ray ray(from, direction);
  double nearest_m = reach_m;
  for (const Solid& solid : solids_) {
    if (ray.Entry(solid.low, solid.high) >= nearest_m) continue;
    if (solid.shape->getShapeType() == BOX_SHAPE_PROXYTYPE) {
      const auto& box = static_cast<const btBoxShape&>(*solid.shape);
      nearest_m = std::min(nearest_m, DistanceToBox(box, solid.world_from_shape, from, direction));
      continue;
    }
    const btVector3 to = from + direction * nearest_m;
    btCollisionWorld::ClosestRayResultCallback hit(from, to);
    btCollisionWorld::rayTestSingle(
        btTransform(btMatrix3x3::getIdentity(), from), btTransform(btMatrix3x3::getIdentity(), to),
        const_cast<btCollisionObject*>(solid.object), solid.shape, solid.world_from_shape, hit);
    nearest_m *= hit.m_closestHitFraction;
  }
  return nearest_m < reach_m ? std::optional(nearest_m) : std::nullopt;
}

}  // namespace skopos::sim
