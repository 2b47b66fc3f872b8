#pragma once

#include <optional>
#include <vector>

#include "skopos/core/assembly.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos::algorithms {

// The table's normal in the camera frame, once it is known.
using Up = std::optional<Eigen::Vector3d>;

// The geometry of one connection, allowing for both parts' symmetries.
//
// A symmetric part has many poses that look the same, and a tracker may report any. A "labelling"
// is one of them, chosen so that the connection's stated pose applies.
class Joint {
 public:
  // How far the second part is from its place, in margins: below 1 is within.
  struct Error {
    Eigen::Vector3d position;  // Of its centre.
    double rotation = 0;

    double Worst() const { return std::max(position.cwiseAbs().maxCoeff(), rotation); }
  };

  Joint(const Connection& connection, Symmetry first, Symmetry second);

  const Pose& first_from_second() const { return first_from_second_; }
  bool is_in_table_frame() const { return axes_ == Connection::Axes::kTable; }

  // Whether a labelling of the first part decides that of the second.
  bool IsRigid() const;

  // The same joint as seen from the second part.
  Joint Reversed() const;

  // Whether the two allow the same poses.
  bool IsLike(const Joint& other) const;

  // The first part's labellings that are worth testing with the second at that pose.
  std::vector<Pose> Labellings(const Pose& first, const Pose& second) const;
  Pose LabelSecond(const Pose& labelled_first, const Pose& second) const;

  // Along the first part's axes.
  Error ErrorWith(const Pose& labelled_first, const Pose& second) const;

  // For the best labelling, along the connection's own axes. Infinite if those are not known.
  Error LeastError(const Pose& first, const Pose& second, const Up& up = {}) const;

  // A bound on LeastError's position that costs next to nothing.
  double RoughError(const Pose& first, const Pose& second) const;

  // The joined first_from_second that is nearest to the one that these poses have.
  Pose NearestJoined(const Pose& first, const Pose& second, const Up& up = {}) const;

  // Hadfield 2017, equations 5.15-5.18: 1 within about the margins, falling as 1 / distance.
  double Score(const Pose& first, const Pose& second, double sharpness, const Up& up = {}) const;

 private:
  Eigen::Vector3d Offset() const;  // Between the centres, along the first part's axes.
  Eigen::Vector3d OffsetBetween(const Pose& first, const Pose& second) const;
  Eigen::Vector3d OffsetOnTable(const Eigen::Vector3d& seen, const Eigen::Vector3d& up) const;
  Pose BestLabelling(const Pose& first, const Pose& second) const;
  Pose SpunTowards(const Pose& first, const Pose& second) const;
  Pose BallFacing(const Pose& first, const Pose& second) const;

  Symmetry first_symmetry_;
  Symmetry second_symmetry_;
  Pose first_from_second_;
  Eigen::Vector3d margin_m_;
  double margin_rad_;
  Connection::Axes axes_;
  double rise_m_;  // Of the second centre over the first, while the connection stands as stated.
};

}  // namespace skopos::algorithms
