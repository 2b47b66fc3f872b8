#include "assembly/product.hpp"

#include <algorithm>
#include <utility>

namespace skopos::algorithms {
namespace {

// A labelling carries the errors of the joints that it came through.
constexpr double kLooseMargins = 2;

}  // namespace

// Depth first through the joints: each makes one of the connections, or none.
class Product::Search {
 public:
  Search(const Product& product, std::span<const Contact> joints, std::span<const Pose> poses,
         Up up)
      : product_(product),
        joints_(joints),
        poses_(poses),
        up_(std::move(up)),
        match_{std::vector<int>(joints.size(), -1), std::vector<int>(poses.size(), -1)},
        best_(match_) {}

  Match Run() {
    Visit(0, 0);
    return best_;
  }

 private:
  // Only many parts that look alike, wrongly built, come near this. The first tries are greedy.
  static constexpr int kMaxTries = 5000;

  void Visit(int joint, int explained) {
    if (explained > most_) {
      most_ = explained;
      best_ = match_;
    }
    const auto can_do_better = [&] { return explained + std::ssize(joints_) - joint > most_; };
    for (int connection = 0; connection < std::ssize(product_.roles_); ++connection) {
      for (const int end : {0, 1}) {
        if (!can_do_better() || tries_ > kMaxTries) return;
        const Match before = match_;
        if (Assign(joint, connection, end)) Visit(joint + 1, explained + 1);
        match_ = before;
      }
    }
    if (can_do_better()) Visit(joint + 1, explained);
  }

  bool Cast(int role, int piece) {
    int& player = match_.players[role];
    if (player == piece) return true;
    if (player >= 0 || product_.pieces_[role].kind != product_.pieces_[piece].kind ||
        std::ranges::count(match_.players, piece) > 0) {
      return false;
    }
    player = piece;
    return true;
  }

  // The joint's first piece takes the role at that end of the connection.
  bool Assign(int joint, int connection, int end) {
    const auto [first, second] = joints_[joint].pieces;
    const std::array<int, 2>& roles = product_.roles_[connection];
    if (!Cast(roles[end], first) || !Cast(roles[1 - end], second)) return false;
    ++tries_;
    const Joint& wanted = product_.JointFrom(connection, end);
    if (wanted.LeastError(poses_[first], poses_[second], up_).Worst() > kLooseMargins) return false;
    match_.connections[joint] = connection;
    return !wanted.IsRigid() || !product_.Labellings(roles[0], match_, poses_).empty();
  }

  const Product& product_;
  std::span<const Contact> joints_;
  std::span<const Pose> poses_;
  Up up_;
  Match match_;
  Match best_;
  int most_ = 0;
  int tries_ = 0;
};

Product::Product(Structure structure, const std::vector<Piece>& pieces)
    : structure_(std::move(structure)), pieces_(pieces) {
  for (const Connection& connection : structure_.connections) {
    const std::array roles = {IndexOf(pieces, connection.parts[0]),
                              IndexOf(pieces, connection.parts[1])};
    const Joint joint(connection, pieces[roles[0]].symmetry, pieces[roles[1]].symmetry);
    roles_.push_back(roles);
    joints_.push_back({joint, joint.Reversed()});
  }
}

Match Product::Explain(std::span<const Contact> joints, std::span<const Pose> poses,
                       const Up& up) const {
  return Search(*this, joints, poses, up).Run();
}

// Carries one role's labelling through the rigid connections that are made. Absent if one objects.
std::optional<Product::Labelling> Product::Spread(int role, const Pose& labelled,
                                                  const Match& match,
                                                  std::span<const Pose> poses) const {
  Labelling labelling(poses.size());
  labelling[role] = labelled;
  for (std::vector<int> open = {role}; !open.empty();) {
    const int from = open.back();
    open.pop_back();
    for (const int connection : match.connections) {
      if (connection < 0 || std::ranges::count(roles_[connection], from) == 0) continue;
      const int end = roles_[connection][0] == from ? 0 : 1;
      const int to = roles_[connection][1 - end];
      const Joint& joint = JointFrom(connection, end);
      if (!joint.IsRigid()) continue;
      const Pose& seen = poses[match.players[to]];
      if (joint.ErrorWith(*labelling[from], seen).Worst() > kLooseMargins) return std::nullopt;
      if (labelling[to]) continue;
      labelling[to] = joint.LabelSecond(*labelling[from], seen);
      open.push_back(to);
    }
  }
  return labelling;
}

// Those that suit all that is rigidly joined to the role; none if nothing is. A joint along a round
// part's axis says nothing of its spin, so each joint's own labellings are tried.
std::vector<Product::Labelling> Product::Labellings(int role, const Match& match,
                                                    std::span<const Pose> poses) const {
  std::vector<Labelling> labellings;
  for (const int connection : match.connections) {
    if (connection < 0 || !JointFrom(connection, 0).IsRigid()) continue;
    for (const int end : {0, 1}) {
      const int from = roles_[connection][end];
      const Pose& other = poses[match.players[roles_[connection][1 - end]]];
      for (const Pose& labelled :
           JointFrom(connection, end).Labellings(poses[match.players[from]], other)) {
        std::optional<Labelling> labelling = Spread(from, labelled, match, poses);
        if (labelling && (*labelling)[role]) labellings.push_back(*std::move(labelling));
      }
      if (!labellings.empty() && !pieces_[role].symmetry.IsRound()) return labellings;
    }
  }
  return labellings;
}

Pose Product::PlaceFor(int connection, int loose_end, const Match& match,
                       std::span<const Pose> poses, const std::optional<Table>& table) const {
  const int anchor = roles_[connection][1 - loose_end];
  const int loose = match.players[roles_[connection][loose_end]];
  const Joint& joint = JointFrom(connection, 1 - loose_end);
  std::vector<Pose> anchors;
  for (const Labelling& labelling : Labellings(anchor, match, poses))
    anchors.push_back(*labelling[anchor]);
  if (anchors.empty()) anchors = joint.Labellings(poses[match.players[anchor]], poses[loose]);

  const Eigen::Vector3d& centre = pieces_[loose].symmetry.centre();
  const auto cost_m = [&](const Pose& labelled) {
    const Pose place = labelled * joint.first_from_second();
    double cost = (place * centre - poses[loose] * centre).norm();
    if (table && table->HeightOf(place * centre) < 0) cost += 10;
    const Pose& first = loose_end == 0 ? place : labelled;
    if (table && joint.is_in_table_frame()) cost -= 10 * table->up.dot(first.linear().col(2));
    return cost;
  };
  return std::ranges::min(anchors, {}, cost_m) * joint.first_from_second();
}

}  // namespace skopos::algorithms
