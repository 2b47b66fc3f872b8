#include "parts/hybrid/proposals.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <numbers>

#include "parts/blob_input.hpp"

namespace skopos::algorithms {
namespace {

template <class T>
const T& AnyOf(const std::vector<T>& all, Random& random) {
  return all[random.Below(static_cast<int>(all.size()))];
}

Eigen::Quaterniond AnyRotation(Random& random) {
  return Eigen::Quaterniond{random.Normal(), random.Normal(), random.Normal(), random.Normal()}
      .normalized();
}

// Any of the rotations that take one unit vector to another.
Eigen::Quaterniond AnyTaking(const Eigen::Vector3d& from, const Eigen::Vector3d& to,
                             Random& random) {
  const auto frame_of = [](const Eigen::Vector3d& axis) {
    Eigen::Matrix3d frame;
    frame << axis, axis.unitOrthogonal(), axis.cross(axis.unitOrthogonal());
    return frame;
  };
  const Eigen::AngleAxisd spin(random.Uniform(0, 2 * std::numbers::pi), Eigen::Vector3d::UnitX());
  return Eigen::Quaterniond(frame_of(to) * spin * frame_of(from).transpose());
}

Eigen::Vector3d LongAxis(const Cluster& cluster, const Eigen::Vector3d& centroid) {
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const Eigen::Vector3f& point : cluster.points) {
    const Eigen::Vector3d offset = point.cast<double>() - centroid;
    scatter += offset * offset.transpose();
  }
  return Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>().computeDirect(scatter).eigenvectors().col(
      2);
}

// Towards the camera, from the readings about 5 mm away on each side that are of the same surface.
Eigen::Vector3d NormalAt(const Sight& sight, const Eigen::Vector3f& point) {
  constexpr float kReachM = 0.005F;
  const int reach_px = std::max(2, static_cast<int>(kReachM * sight.focal_px() / point.z()));
  const Eigen::Vector2i middle = Rounded(sight.Project(point));
  const auto beside = [&](int right, int down) {
    const Eigen::Vector2i pixel = middle + reach_px * Eigen::Vector2i(right, down);
    const float depth_m = sight.DepthAt(pixel);
    return std::abs(depth_m - point.z()) < 3 * kReachM ? sight.Unproject(pixel, depth_m) : point;
  };
  const Eigen::Vector3f normal = (beside(0, 1) - beside(0, -1)).cross(beside(1, 0) - beside(-1, 0));
  return (normal.norm() > 1e-9F ? normal : -point).cast<double>().normalized();
}

class Proposer {
 public:
  Proposer(const Sight& sight, const PartModel& model, const Cluster& cluster)
      : sight_(sight),
        model_(model),
        cluster_(cluster),
        centroid_(cluster.Centroid()),
        long_axis_(LongAxis(cluster, centroid_)) {}

  bool MayRest() const {
    return sight_.table() && sight_.table()->HeightOf(centroid_) < 2 * model_.radius_m();
  }

  Pose Behind(const Eigen::Quaterniond& rotation) const {
    return model_.Centred(centroid_ - ShownOffset(model_, model_.Centred(centroid_, rotation)),
                          rotation);
  }

  Pose Resting(Random& random) const {
    const Table& table = *sight_.table();
    const Rest& rest = AnyOf(model_.rests(), random);
    Pose pose = Behind(AnyTaking(rest.up, table.up, random));
    return pose.pretranslate((rest.height_m - table.HeightOf(model_.Centre(pose))) * table.up);
  }

  Pose Along(Random& random) const {
    int longest = 0;
    const double length_m = model_.bounds().sizes().maxCoeff(&longest);
    const Eigen::Vector3d way = random.Below(2) == 0 ? long_axis_ : -long_axis_;
    Pose pose = Behind(AnyTaking(Eigen::Vector3d::Unit(longest), way, random));
    const double unseen = std::max(0.1, 1 - cluster_.area_m2 / model_.typical_area_m2());
    return pose.pretranslate(random.Uniform(-0.5, 0.5) * unseen * length_m * way);
  }

  Pose Touching(Random& random) const {
    const Eigen::Vector3f& seen = AnyOf(cluster_.points, random);
    const auto& [position, normal] = AnyOf(model_.points(), random);
    Pose pose = MakePose(seen.cast<double>(),
                         AnyTaking(normal.cast<double>(), NormalAt(sight_, seen), random));
    return pose.translate(-position.cast<double>());
  }

 private:
  const Sight& sight_;
  const PartModel& model_;
  const Cluster& cluster_;
  Eigen::Vector3d centroid_;
  Eigen::Vector3d long_axis_;
};

}  // namespace

std::vector<Hypothesis> ProposePoses(const Sight& sight, const PartModel& model,
                                     const Cluster& cluster, const std::optional<Pose>& last_pose,
                                     int count, Random random) {
  const Proposer proposer(sight, model, cluster);
  std::vector<Hypothesis> hypotheses(count);
  for (int i = 0; i < count; ++i) {
    const double way = random.Uniform();
    Pose& pose = hypotheses[i].pose;
    if (i == 0 && last_pose) {
      pose = proposer.Behind(Eigen::Quaterniond(last_pose->linear()));
    } else if (way < 0.15) {
      pose = proposer.Behind(AnyRotation(random));
    } else if (way < 0.3) {
      pose = proposer.Along(random);
    } else if (way < 0.6 && proposer.MayRest()) {
      pose = proposer.Resting(random);
    } else {
      pose = proposer.Touching(random);
    }
  }
  return hypotheses;
}

}  // namespace skopos::algorithms
