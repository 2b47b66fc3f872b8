#pragma once

#include <array>
#include <optional>
#include <vector>

#include "assembly/joint.hpp"
#include "assembly/pieces.hpp"
#include "skopos/algorithms/assembly/monitor.hpp"

namespace skopos::algorithms {

// Two pieces that are physically joined, or that touch.
struct Contact {
  std::array<int, 2> pieces;
  Time since{};
  Pose first_from_second = Pose::Identity();  // Of a joint: exactly joined.
};

// Watches every two pieces that some connection's shapes would let be joined, whether or not any
// product wants them joined.
class ContactWatch {
 public:
  // The pieces must outlive it.
  ContactWatch(const MonitorOptions& options, const std::vector<Piece>& pieces,
               const std::vector<Structure>& products);

  // There is a view for each piece. Fills in all of the report but the products.
  void Update(const Workbench& bench, AssemblyMonitor::Report& report);

  std::vector<Contact> Joints() const;  // The oldest first.

  // Those that were brought together and rest against each other, outside any margins.
  std::vector<Contact> Misfits() const;

 private:
  struct Pair {
    Contact contact;
    std::vector<Joint> ways;
    bool is_connected = false;
    bool is_near = false;
    std::optional<Time> changing_since;

    bool was_apart = false;
    bool is_misfit = false;
    std::optional<Time> still_since;  // Absent once this rest has been judged.
    Vector6d resting_centres = Vector6d::Zero();
  };

  void WatchJoint(const Workbench& bench, Pair& pair, AssemblyMonitor::Report& report) const;
  void WatchMisfit(const Workbench& bench, Pair& pair) const;
  bool Touch(const Pair& pair, const Pose& first_from_second) const;

  MonitorOptions options_;
  const std::vector<Piece>& pieces_;
  std::vector<Eigen::Matrix3Xf> surfaces_;  // Points on each piece.
  std::vector<Eigen::AlignedBox3d> bounds_;
  std::vector<Pair> pairs_;
};

}  // namespace skopos::algorithms
