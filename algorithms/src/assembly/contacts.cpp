#include "assembly/contacts.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "skopos/core/detail/surface_points.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::algorithms {
namespace {

constexpr double kFarMargins = 5;  // Beyond these, a joint has no score.
constexpr int kSurfacePoints = 3000;
constexpr float kTouchM = 0.004F;
constexpr double kStillM = 0.008;

void AddWay(Joint way, std::vector<Joint>& ways) {
  const auto is_like = [&](const Joint& other) { return other.IsLike(way); };
  if (std::ranges::none_of(ways, is_like)) ways.push_back(std::move(way));
}

std::vector<Joint> WaysToJoin(int first_form, int second_form, const std::vector<Piece>& pieces,
                              const std::vector<Structure>& products) {
  std::vector<Joint> ways;
  for (const Structure& product : products) {
    for (const Connection& connection : product.connections) {
      const Piece& first = pieces[IndexOf(pieces, connection.parts[0])];
      const Piece& second = pieces[IndexOf(pieces, connection.parts[1])];
      const Joint joint(connection, first.symmetry, second.symmetry);
      if (first.form == first_form && second.form == second_form) AddWay(joint, ways);
      if (first.form == second_form && second.form == first_form) AddWay(joint.Reversed(), ways);
    }
  }
  return ways;
}

// The points that lie within touch of the box, after a move.
Eigen::Matrix3Xf PointsNear(const Eigen::Matrix3Xf& points, const Pose& box_from_points,
                            const Eigen::AlignedBox3d& box) {
  Eigen::Matrix3Xf near(3, points.cols());
  Eigen::Index count = 0;
  for (const auto& point : points.colwise()) {
    if (box.exteriorDistance(box_from_points * point.cast<double>()) > kTouchM) continue;
    near.col(count++) = point;
  }
  return near.leftCols(count);
}

}  // namespace

ContactWatch::ContactWatch(const MonitorOptions& options, const std::vector<Piece>& pieces,
                           const std::vector<Structure>& products)
    : options_(options), pieces_(pieces) {
  std::map<std::array<int, 2>, std::vector<Joint>> by_forms;
  for (int second = 0; second < std::ssize(pieces); ++second) {
    bounds_.push_back(pieces[second].shape.mesh->Bounds());
    surfaces_.emplace_back(
        detail::SampleSurface(*pieces[second].shape.mesh, kSurfacePoints).cast<float>());
    for (int first = 0; first < second && !pieces[first].fixed_pose; ++first) {
      const std::array forms = {pieces[first].form, pieces[second].form};
      const auto [ways, is_new] = by_forms.try_emplace(forms);
      if (is_new) ways->second = WaysToJoin(forms[0], forms[1], pieces, products);
      pairs_.push_back({.contact = {.pieces = {first, second}}, .ways = ways->second});
    }
  }
}

void ContactWatch::Update(const Workbench& bench, AssemblyMonitor::Report& report) {
  for (Pair& pair : pairs_) {
    WatchJoint(bench, pair, report);
    WatchMisfit(bench, pair);
  }
}

// Hysteresis: a joint is made within its margins, and undone only well outside them. Both need to
// last a while. A part that is seen to come to rest just at a hidden one is joined to it, as a hand
// often covers the partner; but only two parts in view show that they are apart.
void ContactWatch::WatchJoint(const Workbench& bench, Pair& pair,
                              AssemblyMonitor::Report& report) const {
  const Workbench::View& first = bench.parts[pair.contact.pieces[0]];
  const Workbench::View& second = bench.parts[pair.contact.pieces[1]];
  const Up up = bench.table ? Up(bench.table->up) : std::nullopt;
  const bool has_poses = first.camera_from_part && second.camera_from_part;

  const Joint* best = nullptr;
  double error = std::numeric_limits<double>::infinity();
  for (const Joint& way : pair.ways) {
    if (!has_poses ||
        way.RoughError(*first.camera_from_part, *second.camera_from_part) > kFarMargins)
      continue;
    const double own =
        way.LeastError(*first.camera_from_part, *second.camera_from_part, up).Worst();
    if (own >= error) continue;
    error = own;
    best = &way;
  }

  JointState state{
      .parts = {pieces_[pair.contact.pieces[0]].name, pieces_[pair.contact.pieces[1]].name}};
  const int hidden = static_cast<int>(first.is_hidden) + static_cast<int>(second.is_hidden);
  if (has_poses && hidden <= (pair.is_connected ? 0 : 1)) {
    const bool is_changing = pair.is_connected ? error > options_.release_margins : error < 1;
    pair.changing_since =
        is_changing ? std::optional(pair.changing_since.value_or(bench.time)) : std::nullopt;
    const double wait_s = pair.is_connected ? options_.release_s : options_.confirm_s;
    if (is_changing && ToSeconds(bench.time - *pair.changing_since) >= wait_s) {
      pair.is_connected = !pair.is_connected;
      pair.contact.since = bench.time;
      pair.changing_since.reset();
      (pair.is_connected ? report.connected : report.disconnected)
          .push_back(JointName(state.parts[0], state.parts[1]));
    }
  } else if (!has_poses) {
    pair.changing_since.reset();
  }

  if (error < kFarMargins) {
    state.score =
        best->Score(*first.camera_from_part, *second.camera_from_part, options_.sharpness, up);
    pair.contact.first_from_second =
        best->NearestJoined(*first.camera_from_part, *second.camera_from_part, up);
  }
  state.first_from_second = pair.contact.first_from_second;
  state.connected = pair.is_connected;
  const bool was_near = std::exchange(pair.is_near, state.connected || state.score > 0);
  if (pair.is_near || was_near) report.joints.push_back(std::move(state));
}

// Surfaces are compared once each time that the two have come to rest against each other.
void ContactWatch::WatchMisfit(const Workbench& bench, Pair& pair) const {
  const Workbench::View& first = bench.parts[pair.contact.pieces[0]];
  const Workbench::View& second = bench.parts[pair.contact.pieces[1]];
  if (pair.is_connected) pair.is_misfit = pair.was_apart = false;
  if (pair.is_connected || !first.camera_from_part || !second.camera_from_part) return;
  if (first.is_hidden || second.is_hidden) return;

  const Pose seen = first.camera_from_part->inverse() * *second.camera_from_part;
  Vector6d centres;
  centres << *first.camera_from_part * pieces_[pair.contact.pieces[0]].symmetry.centre(),
      *second.camera_from_part * pieces_[pair.contact.pieces[1]].symmetry.centre();
  if ((centres - pair.resting_centres).norm() > kStillM) {
    pair.resting_centres = centres;
    pair.still_since = bench.time;
    if (!Touch(pair, seen)) {
      pair.was_apart = true;
      pair.is_misfit = false;
    }
  } else if (pair.still_since && ToSeconds(bench.time - *pair.still_since) >= options_.misfit_s) {
    if (!pair.is_misfit) pair.contact.since = *pair.still_since;
    pair.is_misfit = pair.was_apart && Touch(pair, seen);
    pair.still_since.reset();
  }
}

bool ContactWatch::Touch(const Pair& pair, const Pose& first_from_second) const {
  const auto [first, second] = pair.contact.pieces;
  const Eigen::AlignedBox3d& first_box = bounds_[first];
  const Eigen::AlignedBox3d& second_box = bounds_[second];
  if (first_box.exteriorDistance(second_box.transformed(first_from_second)) > kTouchM) return false;
  const Eigen::Matrix3Xf ours =
      PointsNear(surfaces_[first], first_from_second.inverse(), second_box);
  const Eigen::Matrix3Xf theirs = PointsNear(surfaces_[second], first_from_second, first_box);
  for (Eigen::Index i = 0; i < theirs.cols() && ours.cols() > 0; ++i) {
    const Eigen::Vector3f point = (first_from_second * theirs.col(i).cast<double>()).cast<float>();
    if ((ours.colwise() - point).colwise().squaredNorm().minCoeff() < kTouchM * kTouchM)
      return true;
  }
  return false;
}

std::vector<Contact> ContactWatch::Joints() const {
  std::vector<Contact> joints;
  for (const Pair& pair : pairs_) {
    if (pair.is_connected) joints.push_back(pair.contact);
  }
  std::ranges::stable_sort(joints, {}, &Contact::since);
  return joints;
}

std::vector<Contact> ContactWatch::Misfits() const {
  std::vector<Contact> misfits;
  for (const Pair& pair : pairs_) {
    if (pair.is_misfit) misfits.push_back(pair.contact);
  }
  return misfits;
}

}  // namespace skopos::algorithms
