#include "parts/hybrid/joints.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "parts/hybrid/refiner.hpp"

namespace skopos::algorithms {
namespace {

const Prior kPlay = {.position_sigma_m = 0.0003, .rotation_sigma_rad = 0.006};
const Prior kFixturePlay = {.position_sigma_m = 0.0025, .rotation_sigma_rad = 0.03};
const Prior kFitError = {.position_sigma_m = 0.001, .rotation_sigma_rad = 0.03};
const Prior kUnseen = {.position_sigma_m = 0.03, .rotation_sigma_rad = 0.5};

// Two parts in full view reach this when they are about 6 mm or 10 degrees out of place.
constexpr double kPartedChiSquare = 14;

// However sharp a fit is, it may be off by kFitError.
Matrix6d WeightOf(const Member& member) {
  const Matrix6d most = kFitError.Weights().asDiagonal();
  return most - most * (member.information + most).llt().solve(most) +
         Matrix6d(kUnseen.Weights().asDiagonal());
}

Eigen::Matrix3d Skew(const Eigen::Vector3d& v) {
  return (Eigen::Matrix3d() << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0).finished();
}

struct Solution {
  Eigen::VectorXd steps;
  double chi_square = 0;
};

// `places` gives each tied member's place among the unknowns.
Solution Solve(std::span<const Member> members, std::span<const Tie> ties,
               const std::vector<int>& places, const Eigen::MatrixXd& own_weights) {
  Eigen::MatrixXd hessian = own_weights;
  Eigen::VectorXd gradient = Eigen::VectorXd::Zero(hessian.rows());
  double chi_square = 0;
  for (const Tie& tie : ties) {
    const bool is_fixed = tie.first == Tie::kCamera;
    const Member& second = members[tie.second];
    const Pose target =
        is_fixed ? tie.first_from_second : members[tie.first].pose * tie.first_from_second;
    const Vector6d error = second.model->StepBetween(second.pose, target);
    const Matrix6d weight = (is_fixed ? kFixturePlay : kPlay).Weights().asDiagonal();
    const int b = places[tie.second];
    chi_square += error.dot(weight * error);
    hessian.block<6, 6>(b, b) += weight;
    gradient.segment<6>(b) += weight * error;
    if (is_fixed) continue;

    const Member& first = members[tie.first];
    Matrix6d carry = Matrix6d::Identity();  // The target's step for a step of the first.
    carry.topRightCorner<3, 3>() =
        -Skew(second.model->Centre(target) - first.model->Centre(first.pose));
    const Matrix6d pull = carry.transpose() * weight;
    const int a = places[tie.first];
    hessian.block<6, 6>(a, a) += pull * carry;
    hessian.block<6, 6>(a, b) -= pull;
    hessian.block<6, 6>(b, a) -= pull.transpose();
    gradient.segment<6>(a) -= pull * error;
  }
  Eigen::VectorXd steps = hessian.llt().solve(gradient);
  chi_square -= steps.dot(gradient);
  return {std::move(steps), chi_square};
}

bool Holds(const Tie& tie, int member) { return tie.first == member || tie.second == member; }

// Takes the ties of one connected body out of the list.
std::vector<Tie> TakeBody(std::vector<Tie>& ties) {
  std::vector<Tie> body = {ties.back()};
  ties.pop_back();
  for (std::size_t next = 0; next < body.size(); ++next) {
    const Tie known = body[next];
    const auto joined = std::ranges::stable_partition(ties, [&](const Tie& tie) {
      return !Holds(tie, known.second) && (known.first == Tie::kCamera || !Holds(tie, known.first));
    });
    body.insert(body.end(), joined.begin(), joined.end());
    ties.erase(joined.begin(), joined.end());
  }
  return body;
}

void JoinBody(std::span<const Member> members, std::vector<Tie> ties,
              std::vector<std::optional<Pose>>& poses) {
  const auto is_tied = [&](int member) {
    return std::ranges::any_of(ties, [&](const Tie& tie) { return Holds(tie, member); });
  };
  std::vector<int> places(members.size(), -1);
  int size = 0;
  for (int i = 0; i < std::ssize(members); ++i) {
    if (is_tied(i)) places[i] = std::exchange(size, size + 6);
  }
  Eigen::MatrixXd own_weights = Eigen::MatrixXd::Zero(size, size);
  for (int i = 0; i < std::ssize(members); ++i) {
    if (places[i] >= 0) own_weights.block<6, 6>(places[i], places[i]) = WeightOf(members[i]);
  }

  Solution solution = Solve(members, ties, places, own_weights);
  while (solution.chi_square > kPartedChiSquare) {
    std::optional<Solution> eased;
    std::vector<Tie> kept;
    for (std::size_t left_out = 0; left_out < ties.size(); ++left_out) {
      std::vector<Tie> others = ties;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(left_out));
      Solution tried = Solve(members, others, places, own_weights);
      if (eased && tried.chi_square >= eased->chi_square) continue;
      eased = std::move(tried);
      kept = std::move(others);
    }
    // In a ring of ties no one is to blame, so a great strain breaks one regardless.
    const bool is_blamed = solution.chi_square - eased->chi_square > kPartedChiSquare;
    if (!is_blamed && solution.chi_square < kPartedChiSquare * static_cast<double>(ties.size())) {
      break;
    }
    solution = *eased;
    ties = kept;
  }
  for (int i = 0; i < std::ssize(members); ++i) {
    if (!is_tied(i)) continue;
    poses[i] = members[i].model->Stepped(members[i].pose, solution.steps.segment<6>(places[i]));
  }
}

}  // namespace

std::vector<std::optional<Pose>> JoinMembers(std::span<const Member> members,
                                             std::vector<Tie> ties) {
  std::vector<std::optional<Pose>> poses(members.size());
  while (!ties.empty()) JoinBody(members, TakeBody(ties), poses);
  return poses;
}

}  // namespace skopos::algorithms
