#include "world/collider.hpp"

#include <btBulletCollisionCommon.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "world/bullet.hpp"

namespace skopos::sim {
namespace {

// A primitive's margin rounds its edges. A mesh's lies outside it, so it floats by that much.
constexpr double kPrimitiveMarginM = 0.001;
constexpr double kHullMarginM = 0.0001;

constexpr int kMaxFreeTriangles = 300;
constexpr float kShellThicknessM = 0.003F;

Eigen::Vector3f Normal(const Mesh& mesh, const std::array<std::uint32_t, 3>& triangle) {
  const Eigen::Vector3f& a = mesh.vertices[triangle[0]];
  return (mesh.vertices[triangle[1]] - a).cross(mesh.vertices[triangle[2]] - a).normalized();
}

bool IsConvex(const Mesh& mesh) {
  constexpr float kToleranceM = 0.0005F;
  return std::ranges::all_of(mesh.triangles, [&](const auto& triangle) {
    const Eigen::Vector3f normal = Normal(mesh, triangle);
    return std::ranges::all_of(mesh.vertices, [&](const Eigen::Vector3f& vertex) {
      return normal.dot(vertex - mesh.vertices[triangle[0]]) < kToleranceM;
    });
  });
}

std::unique_ptr<btCollisionShape> MakeBlock(const Eigen::Vector3d& size_m) {
  auto box = std::make_unique<btBoxShape>(ToBullet(size_m) / 2);
  box->setMargin(std::min(kPrimitiveMarginM, size_m.minCoeff() / 10));
  return box;
}

// Bullet's round cylinder starts rolling by itself. Narrow flats give a rod places to rest.
std::unique_ptr<btCollisionShape> MakePrism(const Shape::Cylinder& cylinder) {
  constexpr int kFlats = 32;
  constexpr double kHalfFlatRad = std::numbers::pi / kFlats;
  const double margin_m =
      std::min({kPrimitiveMarginM, cylinder.diameter_m / 10, cylinder.length_m / 10});
  const double radius_m = (cylinder.diameter_m / 2 - margin_m) / std::cos(kHalfFlatRad);
  auto prism = std::make_unique<btConvexHullShape>();
  prism->setMargin(margin_m);
  for (int flat = 0; flat < kFlats; ++flat) {
    const double angle = (2 * flat + 1) * kHalfFlatRad;
    for (const double z_m : {margin_m, cylinder.length_m - margin_m}) {
      prism->addPoint({radius_m * std::cos(angle), radius_m * std::sin(angle), z_m});
    }
  }
  return prism;
}

}  // namespace

Collider::Collider(const Body& body) {
  for (const Piece& piece : body.pieces) AddPiece(piece, body.kind == Body::Kind::kFixed);
}

void Collider::AddTo(btCompoundShape& compound, const Pose& compound_from_body) const {
  for (const Child& child : children_) {
    compound.addChildShape(ToBullet(compound_from_body * child.body_from_shape), child.shape.get());
  }
}

void Collider::AddPiece(const Piece& piece, bool is_fixed) {
  const Shape& shape = piece.shape;
  if (shape.box_m) {
    children_.push_back({MakeBlock(*shape.box_m), piece.body_from_piece});
  } else if (shape.cylinder) {
    children_.push_back({MakePrism(*shape.cylinder), piece.body_from_piece});
  } else if (shape.sphere_diameter_m) {
    children_.push_back(
        {std::make_unique<btSphereShape>(*shape.sphere_diameter_m / 2), piece.body_from_piece});
  } else if (is_fixed) {
    AddTriangles(*shape.mesh, piece.body_from_piece);
  } else if (const Mesh simple = Simplify(*shape.mesh, kMaxFreeTriangles); IsConvex(simple)) {
    AddHull(simple.vertices, piece.body_from_piece);
  } else {
    AddShell(simple, piece.body_from_piece);
  }
}

void Collider::AddTriangles(const Mesh& mesh, const Pose& body_from_mesh) {
  btTriangleMesh& triangles = *triangles_.emplace_back(std::make_unique<btTriangleMesh>());
  const auto vertex = [&](std::uint32_t index) {
    return ToBullet(Eigen::Vector3d(mesh.vertices[index].cast<double>()));
  };
  for (const auto& [a, b, c] : mesh.triangles) {
    triangles.addTriangle(vertex(a), vertex(b), vertex(c));
  }
  // Bullet's quantised tree holds only two million triangles.
  children_.push_back(
      {std::make_unique<btBvhTriangleMeshShape>(&triangles, /*useQuantizedAabbCompression=*/false),
       body_from_mesh});
}

// A flat tetrahedron under each triangle: Bullet collides only convex shapes reliably.
void Collider::AddShell(const Mesh& mesh, const Pose& body_from_mesh) {
  for (const auto& triangle : mesh.triangles) {
    std::vector<Eigen::Vector3f> points = {mesh.vertices[triangle[0]], mesh.vertices[triangle[1]],
                                           mesh.vertices[triangle[2]]};
    const Eigen::Vector3f apex =
        (points[0] + points[1] + points[2]) / 3 - kShellThicknessM * Normal(mesh, triangle);
    points.push_back(apex);
    AddHull(points, body_from_mesh);
  }
}

void Collider::AddHull(const std::vector<Eigen::Vector3f>& points, const Pose& body_from_points) {
  auto hull = std::make_unique<btConvexHullShape>();
  hull->setMargin(kHullMarginM);
  for (const Eigen::Vector3f& point : points) {
    hull->addPoint(ToBullet(Eigen::Vector3d(point.cast<double>())), /*recalculateLocalAabb=*/false);
  }
  hull->recalcLocalAabb();
  children_.push_back({std::move(hull), body_from_points});
}

}  // namespace skopos::sim
