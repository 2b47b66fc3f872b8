#pragma once

#include <BulletCollision/CollisionDispatch/btCollisionWorld.h>

#include <optional>
#include <vector>

namespace skopos::sim {

// Casts rays at the solids that reach into one region. Bullet's own ray test finds a box by
// iteration, to a millimetre or so; rooms are mostly boxes, which this meets exactly and at once.
class RayCaster {
 public:
  enum class Targets { kStatic, kAll };

  RayCaster(const btCollisionWorld& world, const btVector3& low, const btVector3& high,
            Targets targets, const btCollisionObject* ignored = nullptr);

  // The distance to the first surface along a unit direction, if it is within reach.
  std::optional<double> Cast(const btVector3& from, const btVector3& direction,
                             double reach_m) const;

 private:
  struct Solid {
    const btCollisionObject* object;
    const btCollisionShape* shape;
    btTransform world_from_shape;
    btVector3 low;  // Its bounds.
    btVector3 high;
  };

  void Collect(const btCollisionObject& object, const btCollisionShape& shape,
               const btTransform& world_from_shape);

  btVector3 low_;
  btVector3 high_;
  std::vector<Solid> solids_;
};

}  // namespace skopos::sim
