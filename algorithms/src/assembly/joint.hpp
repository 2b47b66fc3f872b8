#pragma once

#include <vector>

#include "skopos/core/knowledge.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos::algorithms {

// The geometry of one connection, allowing for both parts' symmetries.
//
// A symmetric part has many poses that look the same, and a tracker may report any. A "labelling"
// is one of them, chosen so that the connection's stated pose applies.
class Joint {
 public:
  // How far the second part is from its place, in margins: below 1 is within.
  struct Error {
    Eigen::Vector3d position;  // Of its centre, along the first part's axes.
    double rotation = 0;

    double Worst() const { return std::max(position.cwiseAbs().maxCoeff(), rotation); }
  };

  Joint(const Knowledge& knowledge, const Connection& connection);

  int first() const { return first_; }
  int second() const { return second_; }

  // The same joint as seen from the second part.
  Joint Reversed() const;

  // The first part's labellings that are worth testing with the second at that pose.
  std::vector<Pose> Labellings(const Pose& first, const Pose& second) const;

  Error ErrorWith(const Pose& labelled_first, const Pose& second) const;
  Error LeastError(const Pose& first, const Pose& second) const;

  // The joined first_from_second that is nearest to the one that these poses have.
  Pose NearestJoined(const Pose& first, const Pose& second) const;

  // Hadfield 2017, equations 5.15-5.18: 1 within about the margins, falling as 1 / distance.
  double Score(const Pose& first, const Pose& second, double sharpness) const;

 private:
  Pose BestLabelling(const Pose& first, const Pose& second) const;
  Pose SpunTowards(const Pose& first, const Pose& second) const;
  Pose BallFacing(const Pose& first, const Pose& second) const;

  int first_;
  int second_;
  Symmetry first_symmetry_;
  Symmetry second_symmetry_;
  Pose first_from_second_;
  Eigen::Vector3d margin_m_;
  double margin_rad_;
};

// One for each connection, in order.
std::vector<Joint> JointsOf(const Knowledge& knowledge);

}  // namespace skopos::algorithms
