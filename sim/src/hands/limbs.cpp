#include "hands/limbs.hpp"

#include <cmath>
#include <complex>
#include <numbers>

namespace skopos::sim {
namespace {

// In the plane of the bones, with the first along the real axis.
std::complex<double> Reach(std::span<const double> lengths_m, std::complex<double> bend) {
  std::complex<double> reach = 0;
  std::complex<double> direction = 1;
  for (const double length_m : lengths_m) {
    reach += length_m * direction;
    direction *= bend;
  }
  return reach;
}

// The clockwise turn at each joint, as a unit complex number, that gives a chord of that length.
std::complex<double> BendFor(std::span<const double> lengths_m, double chord_m) {
  const auto bend = [](double cosine) {
    return std::complex(cosine, -std::sqrt(1 - cosine * cosine));
  };
  double tight = lengths_m.size() == 2 ? -0.9 : -0.2;
  double straight = 1;
  for (int halving = 0; halving < 16; ++halving) {
    const double middle = (tight + straight) / 2;
    (std::norm(Reach(lengths_m, bend(middle))) < chord_m * chord_m ? tight : straight) = middle;
  }
  return bend(straight);
}

}  // namespace

Mesh MakeBone(double length_m, double first_radius_m, double last_radius_m, int segments) {
  // A sphere with no ring on its equator parts there into two caps and the band between them.
  const int rings = segments / 2;
  Mesh mesh = MakeSphere(2, rings % 2 == 1 ? segments : segments + 2);
  for (Eigen::Vector3f& vertex : mesh.vertices) {
    const bool is_last = vertex.z() > 0;
    vertex *= static_cast<float>(is_last ? last_radius_m : first_radius_m);
    if (is_last) vertex.z() += static_cast<float>(length_m);
  }
  return mesh;
}

// A superellipsoid (Barr 1981).
Mesh MakeCushion(const Eigen::Vector3d& size_m) {
  constexpr float kRoundness = 0.6F;
  const Eigen::Array3f half = size_m.cast<float>() / 2;
  Mesh mesh = MakeSphere(2, 16);
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    const Eigen::Array3f unit = mesh.vertices[i];
    mesh.vertices[i] = half * unit.sign() * unit.abs().pow(kRoundness);
    mesh.normals[i] = (unit.sign() * unit.abs().pow(2 - kRoundness) / half).matrix().normalized();
  }
  return mesh;
}

std::vector<Pose> Curl(std::span<const double> lengths_m, const Eigen::Vector3d& base,
                       const Eigen::Vector3d& tip, const Eigen::Vector3d& bulge) {
  const Eigen::Vector3d along = tip == base ? Eigen::Vector3d::UnitX() : (tip - base).normalized();
  Eigen::Vector3d hinge = along.cross(bulge);
  hinge = hinge.isZero(1e-9) ? along.unitOrthogonal() : hinge.normalized();
  const Eigen::Vector3d out = hinge.cross(along);

  const std::complex<double> bend = BendFor(lengths_m, (tip - base).norm());
  const std::complex<double> reach = Reach(lengths_m, bend);
  std::complex<double> direction = std::conj(reach) / std::abs(reach);
  std::vector<Pose> frames;
  frames.reserve(lengths_m.size());
  Pose frame = MakePose(base);
  for (const double length_m : lengths_m) {
    const Eigen::Vector3d z = direction.real() * along + direction.imag() * out;
    frame.linear() << hinge, z.cross(hinge), z;
    frames.push_back(frame);
    frame.translation() += length_m * z;
    direction *= bend;
  }
  return frames;
}

}  // namespace skopos::sim
