#include "assembly/joint.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace skopos::algorithms {
namespace {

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

bool IsBall(const Symmetry& symmetry) { return symmetry.kind() == Symmetry::Kind::kSphere; }

}  // namespace

Joint::Joint(const Connection& connection, Symmetry first, Symmetry second)
    : first_symmetry_(std::move(first)),
      second_symmetry_(std::move(second)),
      first_from_second_(connection.first_from_second),
      margin_m_(connection.margin_m),
      margin_rad_(ToRadians(connection.margin_deg)),
      axes_(connection.axes),
      rise_m_(Offset().z()) {}

bool Joint::IsRigid() const {
  return !is_in_table_frame() && !IsBall(first_symmetry_) && !IsBall(second_symmetry_);
}

Joint Joint::Reversed() const {
  Joint reversed = *this;
  std::swap(reversed.first_symmetry_, reversed.second_symmetry_);
  reversed.first_from_second_ = first_from_second_.inverse();
  reversed.rise_m_ = -rise_m_;
  if (!is_in_table_frame()) {
    reversed.margin_m_ = reversed.first_from_second_.linear().cwiseAbs2() * margin_m_;
  }
  return reversed;
}

bool Joint::IsLike(const Joint& other) const {
  constexpr double kTiny = 1e-4;
  const Pose origin = Pose::Identity();
  return axes_ == other.axes_ && margin_rad_ == other.margin_rad_ &&
         margin_m_.isApprox(other.margin_m_, kTiny) &&
         (!is_in_table_frame() || std::abs(rise_m_ - other.rise_m_) < kTiny) &&
         ErrorWith(BestLabelling(origin, other.first_from_second_), other.first_from_second_)
                 .Worst() < kTiny;
}

Eigen::Vector3d Joint::Offset() const {
  return OffsetBetween(Pose::Identity(), first_from_second_);
}

Eigen::Vector3d Joint::OffsetBetween(const Pose& first, const Pose& second) const {
  return second * second_symmetry_.centre() - first * first_symmetry_.centre();
}

// The table has no heading, so the wanted offset lies in whichever direction the seen one does.
Eigen::Vector3d Joint::OffsetOnTable(const Eigen::Vector3d& seen, const Eigen::Vector3d& up) const {
  const double across_m = std::sqrt(std::max(0.0, Offset().squaredNorm() - rise_m_ * rise_m_));
  return rise_m_ * up + across_m * (seen - seen.dot(up) * up).normalized();
}

// Turns a round first part about its axis until the place for the second is nearest to where that
// is, weighing position and orientation by their margins: a Procrustes problem in the plane.
Pose Joint::SpunTowards(const Pose& first, const Pose& second) const {
  const Pose seen = first.inverse() * second;
  const Eigen::Vector3d axis = Eigen::Vector3d::Unit(first_symmetry_.axis());
  Eigen::Vector2d cosine_and_sine = Eigen::Vector2d::Zero();
  const auto match = [&](const Eigen::Vector3d& wanted, const Eigen::Vector3d& actual,
                         double scale) {
    cosine_and_sine += Eigen::Vector2d(wanted.dot(actual) - wanted.dot(axis) * actual.dot(axis),
                                       wanted.cross(actual).dot(axis)) /
                       (scale * scale);
  };
  match(Offset(), OffsetBetween(Pose::Identity(), seen),
        (margin_m_.sum() - margin_m_.dot(axis)) / 2);
  for (int i = 0; i < 3 && !IsBall(second_symmetry_); ++i) {
    if (second_symmetry_.IsRound() && i != second_symmetry_.axis()) continue;
    match(first_from_second_.linear().col(i), seen.linear().col(i), margin_rad_);
  }
  const double spin = std::atan2(cosine_and_sine.y(), cosine_and_sine.x());
  return first * TurnAbout(first_symmetry_.centre(), RotationFromVector(spin * axis));
}

// A ball takes the orientation that its partner implies, and then turns its joint towards that.
Pose Joint::BallFacing(const Pose& first, const Pose& second) const {
  const Pose partner = IsBall(second_symmetry_) ? second : Reversed().BestLabelling(second, first);
  const Pose ball = first_symmetry_.Nearest(first, partner * first_from_second_.inverse());
  const Eigen::Vector3d actual = OffsetBetween(Pose::Identity(), ball.inverse() * second);
  return ball * TurnAbout(first_symmetry_.centre(), TurnBetween(Offset(), actual));
}

std::vector<Pose> Joint::Labellings(const Pose& first, const Pose& second) const {
  if (IsBall(first_symmetry_)) return {BallFacing(first, second)};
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

Pose Joint::LabelSecond(const Pose& labelled_first, const Pose& second) const {
  return second_symmetry_.Nearest(second, labelled_first * first_from_second_);
}

Joint::Error Joint::ErrorWith(const Pose& labelled_first, const Pose& second) const {
  const Pose seen = LabelSecond(Pose::Identity(), labelled_first.inverse() * second);
  return {.position = (OffsetBetween(Pose::Identity(), seen) - Offset()).cwiseQuotient(margin_m_),
          .rotation = AngleBetween(seen, first_from_second_) / margin_rad_};
}

Pose Joint::BestLabelling(const Pose& first, const Pose& second) const {
  Pose best = first;
  double least = std::numeric_limits<double>::infinity();
  for (const Pose& labelled : Labellings(first, second)) {
    const double error = ErrorWith(labelled, second).Worst();
    if (error >= least) continue;
    least = error;
    best = labelled;
  }
  return best;
}

Joint::Error Joint::LeastError(const Pose& first, const Pose& second, const Up& up) const {
  Error error = ErrorWith(BestLabelling(first, second), second);
  if (!is_in_table_frame()) return error;
  if (!up) return {Eigen::Vector3d::Constant(std::numeric_limits<double>::infinity())};
  const Eigen::Vector3d seen = OffsetBetween(first, second);
  const Eigen::Vector3d off = seen - OffsetOnTable(seen, *up);
  error.position = {(off - off.dot(*up) * *up).norm() / margin_m_.head<2>().mean(), 0,
                    off.dot(*up) / margin_m_.z()};
  return error;
}

double Joint::RoughError(const Pose& first, const Pose& second) const {
  return std::abs(OffsetBetween(first, second).norm() - Offset().norm()) / margin_m_.norm();
}

Pose Joint::NearestJoined(const Pose& first, const Pose& second, const Up& up) const {
  Pose joined = second_symmetry_.Nearest(BestLabelling(first, second) * first_from_second_, second);
  if (is_in_table_frame() && up) {
    joined.translation() +=
        OffsetOnTable(OffsetBetween(first, second), *up) - OffsetBetween(first, joined);
  }
  return first.inverse() * joined;
}

double Joint::Score(const Pose& first, const Pose& second, double sharpness, const Up& up) const {
  const auto closeness = [sharpness](const Error& error) {
    return 1 / std::sqrt(1 + std::max(0.0, sharpness * (error.position.squaredNorm() - 3)));
  };
  return (closeness(LeastError(first, second, up)) +
          closeness(Reversed().LeastError(second, first, up))) /
         2;
}

}  // namespace skopos::algorithms
