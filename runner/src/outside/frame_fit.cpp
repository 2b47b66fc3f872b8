#include "outside/frame_fit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "scoring/alignment.hpp"
#include "scoring/statistics.hpp"

namespace skopos::runner {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

constexpr std::size_t kMinPairs = 5;
constexpr int kMaxSteps = 25;
constexpr double kFloorM = 1e-5;  // Errors below these count as none.
constexpr double kFloorRad = 1e-4;
constexpr double kMarkerReachM = 0.5;  // Decides only what the motion leaves open.

struct Body {
  const Symmetry& symmetry;
  std::vector<PosePair> pairs;
};

// The same errors as the scores measure, in the estimates' frame.
struct Miss {
  std::size_t body;
  Pose truth;
  Vector3d position_m;
  Vector3d rotation_rad;
};

Matrix3d CrossMatrix(const Vector3d& v) {
  return (Matrix3d() << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0).finished();
}

// A small move and turn about a point.
Pose Nudge(const Vector6d& step, const Vector3d& pivot) {
  Pose nudge = Pose::Identity();
  nudge.linear() = RotationFromVector(step.tail<3>());
  nudge.translation() = step.head<3>() + pivot - nudge.linear() * pivot;
  return nudge;
}

// Keeps those turns that change how the body looks.
Matrix3d VisibleTurns(const Symmetry& symmetry, const Pose& pose) {
  if (symmetry.kind() == Symmetry::Kind::kSphere) return Matrix3d::Zero();
  const Vector3d axis =
      symmetry.IsRound() ? Vector3d(pose.linear().col(symmetry.axis())) : Vector3d::Zero();
  return Matrix3d::Identity() - axis * axis.transpose();
}

class Fitter {
 public:
  Fitter(std::vector<Body> bodies, const FitChoice& choice)
      : bodies_(std::move(bodies)), choice_(choice) {
    for (const Body& body : bodies_) {
      for (PosePair pair : body.pairs) {
        pair.estimate.translation() = pair.estimate * body.symmetry.centre();
        pivot_ += pair.estimate.translation();
        centres_.push_back(pair);
      }
    }
    pivot_ /= static_cast<double>(centres_.size());
  }

  // Positions alone do not fix the frame if they lie on a line, nor do turns about one axis.
  FrameFit Best() const {
    std::vector<FrameFit> starts = {{.marker_from_body{bodies_.size(), Pose::Identity()}}};
    if (choice_.frame) {
      starts.push_back(StartFrom(AlignPositions(centres_).inverse().linear()));
      starts.push_back(StartFrom(RotationFromTurns()));
    } else if (choice_.body) {
      starts.push_back(StartFrom(Matrix3d::Identity()));
    }
    for (FrameFit& fit : starts) Refine(fit);
    return std::ranges::min(starts, {}, &FrameFit::misfit);
  }

 private:
  // A turn between two times is the same wherever the markers sit, but for the frame.
  Matrix3d RotationFromTurns() const {
    Matrix3d correlation = Matrix3d::Zero();
    for (const Body& body : bodies_) {
      const std::size_t lag = body.pairs.size() / 10 + 1;
      for (std::size_t i = lag; i < body.pairs.size(); ++i) {
        const PosePair& to = body.pairs[i];
        const PosePair& from = body.pairs[i - lag];
        correlation +=
            VectorFromRotation(to.estimate.linear() * from.estimate.linear().transpose()) *
            VectorFromRotation(to.truth.linear() * from.truth.linear().transpose()).transpose();
      }
    }
    return NearestRotation(correlation);
  }

  FrameFit StartFrom(const Matrix3d& ours_from_truth) const {
    FrameFit fit;
    fit.ours_from_truth.linear() = ours_from_truth;
    if (choice_.frame) {
      Vector3d mean = Vector3d::Zero();
      for (const PosePair& pair : centres_) mean += pair.truth.translation();
      fit.ours_from_truth.translation() =
          pivot_ - ours_from_truth * mean / static_cast<double>(centres_.size());
    }
    for (const Body& body : bodies_) {
      Pose& marker_from_body = fit.marker_from_body.emplace_back(Pose::Identity());
      if (!choice_.body || body.pairs.empty()) continue;
      Matrix3d sum = Matrix3d::Zero();
      for (const PosePair& pair : body.pairs) {
        sum += (ours_from_truth * pair.truth.linear()).transpose() * pair.estimate.linear();
      }
      marker_from_body.linear() = NearestRotation(sum);
    }
    return fit;
  }

  std::vector<Miss> Misses(const FrameFit& fit) const {
    std::vector<Miss> misses;
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      const Symmetry& symmetry = bodies_[i].symmetry;
      for (const PosePair& pair : bodies_[i].pairs) {
        const Pose truth = fit.ours_from_truth * pair.truth * fit.marker_from_body[i];
        const Pose estimate = symmetry.Nearest(pair.estimate, truth);
        misses.push_back({i, truth, truth * symmetry.centre() - estimate * symmetry.centre(),
                          VectorFromRotation(truth.linear() * estimate.linear().transpose())});
      }
    }
    return misses;
  }

  static std::vector<double> SortedSizes(const std::vector<Miss>& misses, Vector3d Miss::* kind) {
    std::vector<double> sizes(misses.size());
    std::ranges::transform(misses, sizes.begin(), [&](const Miss& m) { return (m.*kind).norm(); });
    std::ranges::sort(sizes);
    return sizes;
  }

  void Refine(FrameFit& fit) const {
    for (int step = 0;; ++step) {
      const std::vector<Miss> misses = Misses(fit);
      const std::vector<double> metres = SortedSizes(misses, &Miss::position_m);
      const std::vector<double> radians = SortedSizes(misses, &Miss::rotation_rad);
      const double before = std::exchange(
          fit.misfit, std::log((Mean(metres) + kFloorM) * (Mean(radians) + kFloorRad)));
      if (step == kMaxSteps || (step > 0 && std::abs(fit.misfit - before) < 1e-4)) return;
      Improve(misses, Quantile(metres, 0.5) + kFloorM, Quantile(radians, 0.5) + kFloorRad, fit);
    }
  }

  // One Gauss-Newton step. Each kind of error has Cauchy's weights, on the scale of its median.
  void Improve(const std::vector<Miss>& misses, double scale_m, double scale_rad,
               FrameFit& fit) const {
    const auto size = static_cast<Eigen::Index>(6 * (1 + bodies_.size()));
    Eigen::MatrixXd normal = Eigen::MatrixXd::Identity(size, size) / std::pow(kMarkerReachM, 2);
    Eigen::VectorXd slope = Eigen::VectorXd::Zero(size);
    const auto root_weight = [](const Vector3d& error, double scale) {
      return 1 / std::sqrt(scale * scale + error.squaredNorm() / 6);
    };
    for (const Miss& miss : misses) {
      const Symmetry& symmetry = bodies_[miss.body].symmetry;
      const double for_position = root_weight(miss.position_m, scale_m);
      const double for_rotation = root_weight(miss.rotation_rad, scale_rad);
      const Matrix3d turns = for_rotation * VisibleTurns(symmetry, miss.truth);
      Matrix6d by_frame = Matrix6d::Zero();
      Matrix6d by_body = Matrix6d::Zero();
      if (choice_.frame) {
        by_frame << for_position * Matrix3d::Identity(),
            for_position * CrossMatrix(pivot_ - miss.truth * symmetry.centre()), Matrix3d::Zero(),
            turns;
      }
      if (choice_.body) {
        by_body.topLeftCorner<3, 3>() = for_position * miss.truth.linear();
        by_body.bottomRightCorner<3, 3>() = turns * miss.truth.linear();
      }
      Vector6d error;
      error << for_position * miss.position_m, for_rotation * miss.rotation_rad;
      const auto at = static_cast<Eigen::Index>(6 * (1 + miss.body));
      normal.topLeftCorner<6, 6>() += by_frame.transpose() * by_frame;
      normal.block<6, 6>(at, 0) += by_body.transpose() * by_frame;  // Only this half is read.
      normal.block<6, 6>(at, at) += by_body.transpose() * by_body;
      slope.head<6>() += by_frame.transpose() * error;
      slope.segment<6>(at) += by_body.transpose() * error;
    }
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      const Pose& marker_from_body = fit.marker_from_body[i];
      slope.segment<3>(static_cast<Eigen::Index>(6 * (1 + i))) +=
          marker_from_body.linear().transpose() * marker_from_body.translation() /
          std::pow(kMarkerReachM, 2);
    }

    const Eigen::VectorXd step = normal.llt().solve(-slope);
    fit.ours_from_truth = Nudge(step.head<6>(), pivot_) * fit.ours_from_truth;
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      fit.marker_from_body[i] =
          fit.marker_from_body[i] * Nudge(step.segment<6>(static_cast<Eigen::Index>(6 * (1 + i))),
                                          bodies_[i].symmetry.centre());
    }
  }

  std::vector<Body> bodies_;
  FitChoice choice_;
  std::vector<PosePair> centres_;  // All pairs, each estimate moved to its body's centre.
  Vector3d pivot_ = Vector3d::Zero();
};

}  // namespace

std::optional<FrameFit> FitFrames(std::span<const PathPair> paths, Time clock_offset,
                                  const FitChoice& choice, std::size_t max_poses) {
  std::vector<Body> bodies;
  std::size_t count = 0;
  for (const PathPair& path : paths) {
    Body& body = bodies.emplace_back(Body{path.symmetry});
    if (path.truth->empty()) continue;
    const std::vector<detail::TimedPose>& poses = path.estimate->poses();
    const auto from = [&](Time time) {
      return std::ranges::lower_bound(poses, time - clock_offset, {}, &detail::TimedPose::time);
    };
    const std::span shared(from(path.truth->poses().front().time),
                           from(path.truth->poses().back().time + Time(1)));
    for (std::size_t i = 0; i < shared.size(); i += shared.size() / max_poses + 1) {
      if (const std::optional<Pose> truth = path.truth->At(shared[i].time + clock_offset)) {
        body.pairs.push_back({shared[i].time, shared[i].pose, *truth});
      }
    }
    count += body.pairs.size();
  }
  if (count < kMinPairs) return std::nullopt;
  return Fitter(std::move(bodies), choice).Best();
}

}  // namespace skopos::runner
