#include "hands/figure.hpp"

#include <array>

#include "hands/limbs.hpp"

namespace skopos::sim {
namespace {

// In the frame of a right hand, in metres. A left one is its mirror image in y.
struct Digit {
  std::array<double, 3> base;
  std::array<double, 3> tip;  // With thumb and fingers closed.
  std::array<double, 3> bulge;
  std::array<double, 3> lengths_m;
  std::array<double, 4> radii_m;  // At each joint, and at the tip.
};

constexpr std::array<Digit, 5> kDigits = {{
    {{-0.066, 0.022, 0.076},
     {-0.009, 0.014, 0.001},
     {-0.6, 1, 0},
     {0.044, 0.033, 0.024},
     {0.02, 0.0135, 0.011, 0.009}},
    {{-0.004, 0.029, 0.072},
     {0.008, 0.022, 0},
     {1, 0, 0.3},
     {0.042, 0.025, 0.018},
     {0.0125, 0.0102, 0.009, 0.008}},
    {{0, 0.008, 0.074},
     {0.008, 0.004, 0},
     {1, 0, 0.3},
     {0.046, 0.028, 0.019},
     {0.0125, 0.0102, 0.009, 0.008}},
    {{-0.003, -0.012, 0.072},
     {0.008, -0.014, 0.001},
     {1, 0, 0.3},
     {0.043, 0.026, 0.018},
     {0.012, 0.0097, 0.0086, 0.0077}},
    {{-0.011, -0.03, 0.069},
     {0.011, -0.035, 0.014},
     {1, 0, 0.3},
     {0.034, 0.02, 0.016},
     {0.011, 0.0087, 0.0078, 0.007}},
}};

constexpr std::array<double, 2> kArmLengthsM = {0.26, 0.3};  // From the wrist.

Body Ghost(const std::string& name, std::vector<Piece> pieces) {
  return {.name = name, .kind = Body::Kind::kGhost, .pieces = std::move(pieces)};
}

Piece Flesh(Mesh mesh, Rgb colour, const Pose& pose = Pose::Identity()) {
  return {.model = MakeModel(std::make_shared<const Mesh>(std::move(mesh)), {colour}),
          .body_from_piece = pose};
}

}  // namespace

std::vector<Body> MakeFigure(const HandOptions& hand) {
  constexpr double kCuffM = 0.1;
  const Eigen::Quaterniond slope(Eigen::AngleAxisd(ToRadians(12), Eigen::Vector3d::UnitY()));
  std::vector<Body> bones = {
      Ghost(hand.name, {Flesh(MakeCushion({0.108, 0.086, 0.032}), hand.skin,
                              MakePose({-0.044, 0, 0.081}, slope))}),
      Ghost(hand.name, {Flesh(MakeBone(kCuffM, 0.026, 0.032, 14), hand.skin),
                        Flesh(MakeBone(kArmLengthsM[0] - kCuffM, 0.039, 0.047, 14), hand.sleeve,
                              MakePose({0, 0, kCuffM}))}),
      Ghost(hand.name, {Flesh(MakeBone(kArmLengthsM[1], 0.047, 0.055, 14), hand.sleeve)})};
  for (const Digit& digit : kDigits) {
    for (int i = 0; i < 3; ++i) {
      Mesh bone = MakeBone(digit.lengths_m[i], digit.radii_m[i], digit.radii_m[i + 1], 10);
      bones.push_back(Ghost(hand.name, {Flesh(std::move(bone), hand.skin)}));
    }
  }
  return bones;
}

std::vector<Pose> PoseFigure(const HandOptions& hand, const Pose& world_from_hand,
                             double opening_m) {
  const Eigen::Vector3d wrist = world_from_hand * Eigen::Vector3d(-0.095, 0, 0.092);
  const Eigen::Vector3d up = Eigen::Vector3d::UnitZ();
  const Eigen::Vector3d outwards =
      hand.handedness() * (wrist - hand.Shoulder()).cross(up).normalized();
  std::vector<Pose> poses = Curl(kArmLengthsM, wrist, hand.Shoulder(), outwards - up);
  poses.insert(poses.begin(), world_from_hand);

  const auto mirrored = [&](const std::array<double, 3>& point) {
    return Eigen::Vector3d(point[0], hand.handedness() * point[1], point[2]);
  };
  for (const Digit& digit : kDigits) {
    Eigen::Vector3d tip = mirrored(digit.tip);
    tip.x() += std::copysign(opening_m / 2, tip.x());
    for (const Pose& bone :
         Curl(digit.lengths_m, mirrored(digit.base), tip, mirrored(digit.bulge))) {
      poses.push_back(world_from_hand * bone);
    }
  }
  return poses;
}

}  // namespace skopos::sim
