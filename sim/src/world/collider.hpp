#pragma once

#include <BulletCollision/CollisionShapes/btCompoundShape.h>
#include <BulletCollision/CollisionShapes/btTriangleMesh.h>

#include <memory>
#include <vector>

#include "world/body.hpp"

namespace skopos::sim {

// A body's pieces as Bullet's shapes. A fixed mesh is its triangles; a free
// one is simplified, and becomes its hull if it is convex, or else a shell that keeps its hollows.
class Collider {
 public:
  explicit Collider(const Body& body);

  // The compound must not outlive this.
  void AddTo(btCompoundShape& compound, const Pose& compound_from_body) const;

 private:
  struct Child {
    std::unique_ptr<btCollisionShape> shape;
    Pose body_from_shape;
  };

  void AddPiece(const Piece& piece, bool is_fixed);
  void AddTriangles(const Mesh& mesh, const Pose& body_from_mesh);
  void AddShell(const Mesh& mesh, const Pose& body_from_mesh);
  void AddHull(const std::vector<Eigen::Vector3f>& points, const Pose& body_from_points);

  std::vector<std::unique_ptr<btTriangleMesh>> triangles_;
  std::vector<Child> children_;
};

}  // namespace skopos::sim
