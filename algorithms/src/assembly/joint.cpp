#include "assembly/joint.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace skopos::algorithms {
namespace {

int IndexOf(const Knowledge& knowledge, const std::string& name) {
  const int index = knowledge.FindPart(name);
  if (index < 0) throw std::invalid_argument("a connection names the unknown part " + name);
  return index;
}

Symmetry SymmetryOf(const Part& part) { return Symmetry(part.shape, part.symmetry); }

Pose TurnAbout(const Eigen::Vector3d& centre, const Eigen::Matrix3d& rotation) {
  return MakePose(centre - rotation * centre, Eigen::Quaterniond(rotation));
}

// The shortest turn from one direction to another.
Eigen::Matrix3d TurnBetween(const Eigen::Vector3d& from, const Eigen::Vector3d& to) {
  const Eigen::Vector3d axis = from.cross(to);
  const double angle = std::atan2(axis.norm(), from.dot(to));
  if (angle == 0) return Eigen::Matrix3d::Identity();
  return RotationFromVector(angle *
                            (axis.norm() > 1e-12 ? axis.normalized() : from.unitOrthogonal()));
}

}  // namespace

Joint::Joint(const Knowledge& knowledge, const Connection& connection)
    : first_(IndexOf(knowledge, connection.parts[0])),
      second_(IndexOf(knowledge, connection.parts[1])),
      first_symmetry_(SymmetryOf(knowledge.parts[first_])),
      second_symmetry_(SymmetryOf(knowledge.parts[second_])),
      first_from_second_(connection.first_from_second),
      margin_m_(connection.margin_m),
      margin_rad_(ToRadians(connection.margin_deg)) {}

Joint Joint::Reversed() const {
  Joint reversed = *this;
  std::swap(reversed.first_, reversed.second_);
  std::swap(reversed.first_symmetry_, reversed.second_symmetry_);
  reversed.first_from_second_ = first_from_second_.inverse();
  reversed.margin_m_ = reversed.first_from_second_.linear().cwiseAbs2() * margin_m_;
  return reversed;
}

// Turns a round first part about its axis until the place for the second is nearest to where that
// is, weighing position and orientation by their margins: a Procrustes problem in the plane.
Pose Joint::SpunTowards(const Pose& first, const Pose& second) const {
  const Pose seen = first.inverse() * second;
  Eigen::Vector2d cosine_and_sine = Eigen::Vector2d::Zero();
  const auto match = [&](const Eigen::Vector3d& wanted, const Eigen::Vector3d& actual,
                         double scale) {
    cosine_and_sine +=
        Eigen::Vector2d(wanted.head<2>().dot(actual.head<2>()), wanted.cross(actual).z()) /
        (scale * scale);
  };
  match(first_from_second_ * second_symmetry_.centre() - first_symmetry_.centre(),
        seen * second_symmetry_.centre() - first_symmetry_.centre(), margin_m_.head<2>().mean());
  if (second_symmetry_.kind() != Symmetry::Kind::kSphere) {
    for (int axis = second_symmetry_.IsRound() ? 2 : 0; axis < 3; ++axis) {
      match(first_from_second_.linear().col(axis), seen.linear().col(axis), margin_rad_);
    }
  }
  const double spin = std::atan2(cosine_and_sine.y(), cosine_and_sine.x());
  return first * TurnAbout(first_symmetry_.centre(), RotationFromVector({0, 0, spin}));
}

// A ball takes the orientation that its partner implies, and then turns its joint towards that.
Pose Joint::BallFacing(const Pose& first, const Pose& second) const {
  const bool both_are_balls = second_symmetry_.kind() == Symmetry::Kind::kSphere;
  const Pose partner = both_are_balls ? second : Reversed().BestLabelling(second, first);
  const Pose ball = first_symmetry_.Nearest(first, partner * first_from_second_.inverse());
  const Eigen::Vector3d& centre = first_symmetry_.centre();
  const Eigen::Vector3d wanted = first_from_second_ * second_symmetry_.centre() - centre;
  const Eigen::Vector3d actual = ball.inverse() * second * second_symmetry_.centre() - centre;
  return ball * TurnAbout(centre, TurnBetween(wanted, actual));
}

std::vector<Pose> Joint::Labellings(const Pose& first, const Pose& second) const {
  if (first_symmetry_.kind() == Symmetry::Kind::kSphere) return {BallFacing(first, second)};
  std::vector<Pose> labellings;
  for (const Pose& turn : first_symmetry_.turns()) {
    if (!first_symmetry_.IsRound()) {
      labellings.push_back(first * turn);
      continue;
    }
    for (const Pose& second_turn : second_symmetry_.turns()) {
      labellings.push_back(SpunTowards(first * turn, second * second_turn));
    }
  }
  return labellings;
}

Joint::Error Joint::ErrorWith(const Pose& labelled_first, const Pose& second) const {
  const Pose seen = second_symmetry_.Nearest(labelled_first.inverse() * second, first_from_second_);
  const Eigen::Vector3d& centre = second_symmetry_.centre();
  return {.position = (seen * centre - first_from_second_ * centre).cwiseQuotient(margin_m_),
          .rotation = AngleBetween(seen, first_from_second_) / margin_rad_};
}

Pose Joint::BestLabelling(const Pose& first, const Pose& second) const {
  return std::ranges::min(Labellings(first, second), {}, [&](const Pose& labelled) {
    return ErrorWith(labelled, second).Worst();
  });
}

Joint::Error Joint::LeastError(const Pose& first, const Pose& second) const {
  return ErrorWith(BestLabelling(first, second), second);
}

Pose Joint::NearestJoined(const Pose& first, const Pose& second) const {
  return first.inverse() *
         second_symmetry_.Nearest(BestLabelling(first, second) * first_from_second_, second);
}

double Joint::Score(const Pose& first, const Pose& second, double sharpness) const {
  const auto closeness = [sharpness](const Error& error) {
    return 1 / std::sqrt(1 + std::max(0.0, sharpness * (error.position.squaredNorm() - 3)));
  };
  return (closeness(LeastError(first, second)) + closeness(Reversed().LeastError(second, first))) /
         2;
}

std::vector<Joint> JointsOf(const Knowledge& knowledge) {
  std::vector<Joint> joints;
  joints.reserve(knowledge.assembly.connections.size());
  for (const Connection& connection : knowledge.assembly.connections) {
    joints.emplace_back(knowledge, connection);
  }
  return joints;
}

}  // namespace skopos::algorithms
