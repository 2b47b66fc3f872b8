#include "skopos/core/mesh.hpp"

#include <numbers>

#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/detail/rasteriser.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "support/files.hpp"
#include "support/images.hpp"
#include "support/instruction_sets.hpp"
#include "support/matchers.hpp"

namespace skopos {
namespace {

using std::numbers::pi;
using test::Refusal;
using test::VectorNear;
using testing::AllOf;
using testing::HasSubstr;

// By the divergence theorem, so it is right only for a closed surface that faces outwards.
double Volume(const Mesh& mesh) {
  const Eigen::Vector3f apex(0.3F, -0.2F, 0.1F);
  double volume = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    volume += (mesh.vertices[a] - apex).cross(mesh.vertices[b] - apex).dot(mesh.vertices[c] - apex);
  }
  return volume / 6;
}

TEST(Primitives, AreClosedFaceOutwardsAndHaveTheStatedOrigins) {
  EXPECT_NEAR(Volume(MakeBox({1, 2, 3})), 6, 1e-5);
  EXPECT_NEAR(Volume(MakeCylinder(2, 3, 256)), 3 * pi, 0.01);
  EXPECT_NEAR(Volume(MakeSphere(2, 128)), 4 * pi / 3, 0.01);
  EXPECT_NEAR(Volume(MakeSocket({2, 2, 1}, 1, 0.5)), 4 - pi / 8, 0.01);
  EXPECT_THAT(MakeBox({1, 2, 3}).Bounds().center(), VectorNear(Eigen::Vector3d::Zero(), 1e-6));
  EXPECT_THAT(MakeCylinder(2, 3).Bounds().min(), VectorNear(Eigen::Vector3d(-1, -1, 0), 1e-6));
}

TEST(Simplify, KeepsTheShapeOfADenseSphere) {
  const Mesh simple = Simplify(MakeSphere(2, 200), 400);
  EXPECT_LE(simple.triangles.size(), 400);
  EXPECT_NEAR(Volume(simple), 4 * pi / 3, 0.25);
  for (const auto& triangle : simple.triangles) {
    EXPECT_NEAR(simple.vertices[triangle[0]].norm(), 1, 0.02);
  }
}

TEST(LoadMesh, KeepsOriginAndTextureAndAppliesTheUnits) {
  const test::TempFolder folder;
  ColourImage texture(2, 2, {9, 8, 7});
  folder.Write("paint.png", detail::EncodePng(texture));
  folder.Write("tile.mtl", "newmtl paint\nKd 1 1 1\nmap_Kd paint.png\n");
  const Mesh mesh = LoadMesh(folder.Write("tile.obj",
                                          "mtllib tile.mtl\r\nusemtl paint\r\nv 10 20 30\r\n"
                                          "v 50 20 30\r\nv 50 40 30\r\nv 10 40 30\r\nvt 0 1\r\n"
                                          "vt 1 0\r\nf 1/1 2/2 3/2 4/2\r\n"),
                             0.001);
  EXPECT_EQ(mesh.triangles.size(), 2);
  EXPECT_THAT(mesh.Bounds().min(), VectorNear(Eigen::Vector3d(0.01, 0.02, 0.03), 1e-7));
  EXPECT_THAT(mesh.Bounds().max(), VectorNear(Eigen::Vector3d(0.05, 0.04, 0.03), 1e-7));
  EXPECT_EQ(*mesh.materials.at(mesh.triangle_materials.at(0)).texture, texture);
  EXPECT_EQ(mesh.uvs.at(0), Eigen::Vector2f(0, 0));  // OBJ counts v from the bottom.
}

TEST(LoadMesh, WarnsOfAMissingTextureAndRefusesABrokenFile) {
  const test::TempFolder folder;
  std::string warning;
  const detail::WarningScope scope([&](std::string_view message) { warning = message; });
  folder.Write("a.mtl", "newmtl paint\nmap_Kd gone.png\n");
  LoadMesh(
      folder.Write("a.obj", "mtllib a.mtl\nusemtl paint\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"), 1);
  EXPECT_THAT(warning, HasSubstr("gone.png"));

  for (const auto& [name, content] : std::map<std::string, std::string>{
           {"empty.stl", ""},
           {"words.ply", "this is no mesh at all, whatever its name says\n"},
           {"beyond.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n"},
           {"nan.obj", "v nan 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"},
           {"lines.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nl 1 2\n"}}) {
    const std::filesystem::path file = folder.Write(name, content);
    EXPECT_THAT(Refusal([&] { LoadMesh(file, 1); }),
                AllOf(HasSubstr(name), HasSubstr("not a usable mesh")));
  }
}

TEST(LoadMesh, ReadsTheRealPlugDespiteItsMissingMaterialFile) {
  SKIP_WITHOUT_DATA("peg-insert");
  const Mesh mesh = LoadMesh(test::DataPath("peg-insert/models/plug.obj"), 1);
  EXPECT_THAT(mesh.Bounds().sizes(), VectorNear(Eigen::Vector3d(0.0508, 0.0508, 0.0762), 2e-4));
  EXPECT_NEAR(Volume(Simplify(mesh, 300)) / (pi * 0.0254 * 0.0254 * 0.0762), 1, 0.02);
}

constexpr Intrinsics kCamera{101, 77, 90, 90, 50.3, 38.1};

DepthImage Draw(const Mesh& mesh, const Pose& pose, detail::Kernel kernel) {
  detail::Raster raster(kCamera, {.kernel = kernel});
  raster.Draw(std::array{detail::PlacedMesh{&mesh, pose}});
  return raster.Depth();
}

// The slab method, from the camera's origin.
DepthImage CastAtBox(const Eigen::Vector3d& size, const Pose& camera_from_box) {
  const Pose box_from_camera = camera_from_box.inverse();
  DepthImage depth(kCamera.width, kCamera.height);
  for (int y = 0; y < depth.height(); ++y) {
    for (int x = 0; x < depth.width(); ++x) {
      const Eigen::Array3d ray = box_from_camera.linear() * kCamera.Unproject({x, y});
      const Eigen::Array3d low = (-size / 2 - box_from_camera.translation()).array() / ray;
      const Eigen::Array3d high = (size / 2 - box_from_camera.translation()).array() / ray;
      const double enters = low.min(high).maxCoeff();
      if (enters > detail::Raster::kNearM && enters < low.max(high).minCoeff()) {
        depth(x, y) = static_cast<float>(enters);
      }
    }
  }
  return depth;
}

TEST(Raster, MatchesRaysCastAtBoxesThatMayReachBehindTheCamera) {
  const Eigen::Vector3d size(0.4, 0.6, 3);
  const Mesh box = MakeBox(size);
  const auto check = [&](detail::Kernel kernel) {
    Random random(1, "boxes");
    double drawn = 0;
    for (int trial = 0; trial < 40; ++trial) {
      const Pose pose = MakePose({0, 0, 1.2}) * test::RandomPose(random);
      const DepthImage depth = Draw(box, pose, kernel);
      drawn += test::ShareDiffering(depth, DepthImage(kCamera.width, kCamera.height),
                                    std::not_equal_to<>());
      EXPECT_LT(test::ShareDiffering(depth, CastAtBox(size, pose),
                                     [](float a, float b) { return std::abs(a - b) > 1e-3F * b; }),
                0.001);
    }
    EXPECT_GT(drawn / 40, 0.1);
  };
  check(detail::Kernel::kPlain);
  test::ForEachInstructionSet([&] { check(detail::Kernel::kVector); });
}

TEST(Raster, LeavesNoGapBetweenTrianglesSmallerThanAPixel) {
  const DepthImage depth = Draw(MakeSphere(2, 400), MakePose({0, 0, 1.3}), detail::Kernel::kVector);
  EXPECT_EQ(std::ranges::count(depth.pixels(), 0.0F), 0);
}

}  // namespace
}  // namespace skopos
