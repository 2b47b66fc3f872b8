#include "skopos/core/symmetry.hpp"

#include "support/matchers.hpp"

namespace skopos {
namespace {

using Kind = Symmetry::Kind;

// As if from a file: nothing says what shape it is.
Shape Bare(Mesh mesh, const Pose& moved = MakePose({0.1, -0.2, 0.05})) {
  for (Eigen::Vector3f& vertex : mesh.vertices) vertex = moved.cast<float>() * vertex;
  return {.mesh = std::make_shared<Mesh>(std::move(mesh))};
}

Mesh Tapered(Mesh mesh) {
  for (Eigen::Vector3f& vertex : mesh.vertices) vertex.head<2>() *= vertex.z() > 0 ? 0.5F : 1;
  return mesh;
}

TEST(MeshSymmetry, CountsTheTurnsOfBoxesAndOfShapesWithSomeOfThem) {
  EXPECT_EQ(Symmetry(Bare(MakeBox({0.04, 0.04, 0.04}))).turns().size(), 24);
  EXPECT_EQ(Symmetry(Bare(MakeBox({0.01, 0.01, 0.3}))).turns().size(), 8);
  EXPECT_EQ(Symmetry(Bare(MakeBox({0.02, 0.04, 0.06}))).turns().size(), 4);
  EXPECT_EQ(Symmetry(Bare(MakeSocket({0.08, 0.08, 0.03}, 0.05, 0.02))).turns().size(), 4);
  EXPECT_EQ(Symmetry(Bare(Tapered(MakeBox({0.02, 0.04, 0.06})))).turns().size(), 2);
}

TEST(MeshSymmetry, TellsRoundShapesFromAHexagonalOne) {
  EXPECT_EQ(Symmetry(Bare(MakeSphere(0.1))).kind(), Kind::kSphere);
  EXPECT_EQ(Symmetry(Bare(MakeCylinder(0.05, 0.08, 16))).kind(), Kind::kCylinder);
  EXPECT_EQ(Symmetry(Bare(Tapered(MakeCylinder(0.05, 0.08)))).kind(), Kind::kRevolution);
  EXPECT_FALSE(Symmetry(Bare(MakeCylinder(0.05, 0.08, 6))).IsRound());
}

TEST(MeshSymmetry, IsBrokenByASmallLug) {
  Mesh mesh = MakeCylinder(0.05, 0.08);
  const Mesh lug = *Bare(MakeBox({0.004, 0.004, 0.004}), MakePose({0.02, 0.017, 0.02})).mesh;
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  mesh.vertices.insert(mesh.vertices.end(), lug.vertices.begin(), lug.vertices.end());
  for (const auto& [a, b, c] : lug.triangles)
    mesh.triangles.push_back({first + a, first + b, first + c});
  EXPECT_EQ(Symmetry(Bare(mesh)).kind(), Kind::kNone);
}

TEST(MeshSymmetry, FindsTheAxisWhetherOrNotTheKindIsDeclared) {
  const Shape along_y = Bare(MakeCylinder(0.05, 0.05),
                             Pose(Eigen::AngleAxisd(ToRadians(90), Eigen::Vector3d::UnitX())));
  Random random(1, "poses");
  for (const Kind kind : {Kind::kAutomatic, Kind::kCylinder}) {
    const Symmetry symmetry(along_y, kind);
    EXPECT_EQ(symmetry.axis(), 1);
    const Pose pose = test::RandomPose(random);
    const Pose alike = pose * MakePose(symmetry.centre()) *
                       Eigen::AngleAxisd(ToRadians(180), Eigen::Vector3d::UnitX()) *
                       Eigen::AngleAxisd(1.1, Eigen::Vector3d::UnitY()) *
                       MakePose(-symmetry.centre());
    EXPECT_THAT(symmetry.Nearest(alike, pose), test::PoseNear(pose, 1e-6, 1e-6));
  }
}

}  // namespace
}  // namespace skopos
