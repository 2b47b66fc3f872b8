// The tracker at its defaults on single frames of Linemod-Occluded and YCB-Video, from wrong
// starts.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "algorithms/parts/real_frames.hpp"
#include "skopos/algorithms/parts/part_tracker.hpp"
#include "skopos/core/detail/surface_points.hpp"
#include "support/files.hpp"

namespace skopos::algorithms {
namespace {

constexpr int kTrials = 10;
constexpr int kFrames = 3;  // The same one each time.

struct Still {
  Frame frame;
  Part part;
  Pose published = Pose::Identity();
};

std::vector<double> NumbersOf(const Setting& list) {
  std::vector<double> numbers;
  for (const Setting& item : list.items()) numbers.push_back(item.AsNumber());
  return numbers;
}

// Leaves out the two objects that the data set has as half hidden or more.
void AddLinemod(const std::filesystem::path& folder, std::vector<Still>& stills) {
  const Frame frame = test::LoadFrame(folder / "color_000003.png", folder / "depth_000003.png",
                                      1000, {640, 480, 572.4114, 573.57043, 325.2611, 242.04899});
  const Setting truth = Setting::Load(folder / "scene_gt.json");
  for (const Setting& object : truth.Near("3").items()) {
    const std::int64_t id = object.Near("obj_id").AsInteger();
    if (id == 1 || id == 10) continue;
    const std::string name = fmt::format("obj_{:06}", id);
    const Eigen::Matrix3d transposed(NumbersOf(object.Near("cam_R_m2c")).data());
    const Eigen::Vector3d mm(NumbersOf(object.Near("cam_t_m2c")).data());
    stills.push_back({frame,
                      {name, Shape::OfFile(folder / "models" / (name + ".ply"), 0.001)},
                      MakePose(mm / 1000, Eigen::Quaterniond(transposed.transpose()))});
  }
}

void AddYcb(const std::filesystem::path& folder, std::vector<Still>& stills) {
  const Frame frame = test::LoadFrame(folder / "000001-color.png", folder / "000001-depth.png",
                                      10000, {640, 480, 1066.778, 1067.487, 312.9869, 241.3109});
  const Setting truth = Setting::Load(folder / "poses.json");
  for (const Setting& object : truth.Near("1").Near("objects").items()) {
    const std::string name = object.Near("name").AsText();
    Pose pose = Pose::Identity();
    for (int row = 0; row < 3; ++row) {
      pose.matrix().row(row) =
          Eigen::Vector4d(NumbersOf(object.Near("pose_3x4").items()[row]).data());
    }
    stills.push_back({frame, {name, Shape::OfFile(folder / "models" / (name + ".obj"))}, pose});
  }
}

// ADD-S, by brute force.
double SurfaceGap(const std::vector<detail::OrientedPoint>& points, const Pose& a, const Pose& b) {
  constexpr std::size_t kStride = 40;
  const Eigen::Isometry3f b_from_a = (b.inverse() * a).cast<float>();
  double sum_m = 0;
  for (std::size_t i = 0; i < points.size(); i += kStride) {
    const Eigen::Vector3f moved = b_from_a * points[i].position;
    float least = 1;
    for (const auto& point : points)
      least = std::min(least, (point.position - moved).squaredNorm());
    sum_m += std::sqrt(least);
  }
  return sum_m * kStride / static_cast<double>(points.size());
}

// 15 mm and 10 degrees off, about the part's centre.
Pose WrongStart(const Still& still, Random random) {
  const auto direction = [&] {
    return Eigen::Vector3d{random.Normal(), random.Normal(), random.Normal()}.normalized();
  };
  const Eigen::Vector3d centre = still.part.shape.mesh->Bounds().center();
  const Pose shift = MakePose(centre + 0.015 * direction());
  return still.published * shift * Eigen::AngleAxisd(ToRadians(10), direction()) *
         MakePose(-centre);
}

TEST(PrimesenseStills, WrongStartsEndAtThePublishedPoses) {
  SKIP_WITHOUT_DATA("primesense-stills");
  std::vector<Still> stills;
  AddLinemod(test::DataPath("primesense-stills/lmo"), stills);
  AddYcb(test::DataPath("primesense-stills/ycbv"), stills);
  ASSERT_EQ(stills.size(), 9);
  int successes = 0;
  for (Still& still : stills) {
    const auto points = detail::SampleOriented(*still.part.shape.mesh, 8000);
    std::vector<double> gaps_mm;
    for (int trial = 0; trial < kTrials; ++trial) {
      still.part.initial_pose = WrongStart(still, Random(trial, still.part.name));
      PartTracker tracker({}, {.parts = {still.part}}, Random(trial, "tracker"));
      std::optional<PartPose> pose;
      for (int i = 0; i < kFrames; ++i) {
        still.frame.time = still.frame.colour_time = FromSeconds(i / 30.0);
        pose = tracker.Track(still.frame, {})[0].pose;
      }
      gaps_mm.push_back(pose ? 1000 * SurfaceGap(points, still.published, pose->camera_from_part)
                             : 1000);
      successes += gaps_mm.back() <= 5 ? 1 : 0;
    }
    fmt::print("{}: ADD-S {:.1f} mm\n", still.part.name, fmt::join(gaps_mm, " "));
  }
  fmt::print("{} of {} within 5 mm\n", successes, 9 * kTrials);
  EXPECT_GE(successes, 0.9 * 9 * kTrials);
}

}  // namespace
}  // namespace skopos::algorithms
