#include "world/mass.hpp"

#include "world/bullet.hpp"

namespace skopos::sim {
namespace {

constexpr double kWoodKgPerM3 = 700;

// At unit density: the signed tetrahedra from the origin to each triangle (Tonon 2004).
Mass Enclosed(const Mesh& mesh) {
  Mass mass;
  for (const auto& triangle : mesh.triangles) {
    Eigen::Matrix3d corners;
    for (int i = 0; i < 3; ++i) corners.col(i) = mesh.vertices[triangle[i]].cast<double>();
    const double volume = corners.determinant() / 6;
    const Eigen::Vector3d sum = corners.rowwise().sum();
    mass += {volume, volume / 4 * sum,
             volume / 20 * (corners * corners.transpose() + sum * sum.transpose())};
  }
  return mass;
}

Mass AtUnitDensity(const Mesh& mesh) {
  const Eigen::AlignedBox3d bounds = mesh.Bounds();
  const Eigen::Vector3d sizes = bounds.sizes().cwiseMax(0.001);
  Mass mass = Enclosed(mesh);
  const bool is_plausible = mass.kg > 0.001 * sizes.prod() && mass.kg < 1.001 * sizes.prod() &&
                            bounds.contains(mass.first / mass.kg) &&
                            mass.Principal().inertia_kg_m2.minCoeff() > 0;
  return is_plausible ? mass : Enclosed(MakeBox(sizes)).Moved(MakePose(bounds.center()));
}

}  // namespace

Mass& Mass::operator+=(const Mass& other) {
  kg += other.kg;
  first += other.first;
  second += other.second;
  return *this;
}

Mass Mass::Moved(const Pose& new_from_old) const {
  const Eigen::Matrix3d turn = new_from_old.linear();
  const Eigen::Vector3d shift = new_from_old.translation();
  const Eigen::Vector3d turned = turn * first;
  const Eigen::Matrix3d cross = (turned + kg / 2 * shift) * shift.transpose();
  return {kg, turned + kg * shift, turn * second * turn.transpose() + cross + cross.transpose()};
}

PrincipalAxes Mass::Principal() const {
  const Eigen::Vector3d centre = first / kg;
  const Eigen::Matrix3d spread = second - kg * centre * centre.transpose();
  Pose inertia = Pose::Identity();
  inertia.linear() = spread.trace() * Eigen::Matrix3d::Identity() - spread;
  btMatrix3x3 diagonal = ToBullet(inertia).getBasis();
  btMatrix3x3 axes;
  diagonal.diagonalize(axes, 1e-9, 50);
  return {FromBullet(btTransform(axes, ToBullet(centre))),
          {diagonal[0][0], diagonal[1][1], diagonal[2][2]}};
}

Mass MassOf(const Body& body) {
  Mass mass;
  for (const Piece& piece : body.pieces) {
    mass += AtUnitDensity(*piece.shape.mesh).Moved(piece.body_from_piece);
  }
  return mass.Scaled(body.mass_kg ? *body.mass_kg / mass.kg : kWoodKgPerM3);
}

}  // namespace skopos::sim
