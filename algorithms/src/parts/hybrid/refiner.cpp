#include "parts/hybrid/refiner.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>

#include "parts/hybrid/edges.hpp"

namespace skopos::algorithms {
namespace {

// A step of the pose, and then of the colour image's shift.
using Vector8d = Eigen::Matrix<double, 8, 1>;
using Matrix8d = Eigen::Matrix<double, 8, 8>;
using Row = Eigen::Matrix<float, 8, 1>;

constexpr float kFirstWidening = 3.5F;  // Of the robust scale, which ends at 1.

// Neighbouring readings share their errors, so a term counts for fewer than it has.
constexpr float kDepthNoiseShare = 0.3F;  // Of Sight::Sigma, which allows for more than noise.
constexpr float kPixelsPerReading = 30;
constexpr float kMostReadings = 40;
constexpr float kMostEdges = 30;
constexpr float kColourEdgeSigmaPx = 0.5F;
constexpr float kDepthEdgeSigmaPx = 1.5F;

constexpr double kRegistrationSigmaPx = 0.7;
constexpr double kSpeedSigmaMPerS = 0.1;

// Tukey's biweight.
float Trust(float error, float limit) {
  const float rest = std::max(0.0F, 1 - error * error / (limit * limit));
  return rest * rest;
}

// Whether the readings about a pixel slope as a plane with that normal would. A face that a
// neighbour hides must not be matched to the neighbour's top, which would draw the part in under
// it.
bool SlopesAlike(const Sight& sight, const Eigen::Vector2i& pixel, const Eigen::Vector3f& point,
                 const Eigen::Vector3f& normal) {
  const float sigma_m = sight.Sigma(point.z());
  const float pixel_m = point.z() / sight.focal_px();
  const int reach_px = std::max(2, static_cast<int>(sigma_m / pixel_m));
  const float span_m = 2 * static_cast<float>(reach_px) * pixel_m;
  return std::ranges::all_of(std::array{0, 1}, [&](int axis) {
    const Eigen::Vector2i step = reach_px * Eigen::Vector2i::Unit(axis);
    const float rise_m = sight.DepthAt(pixel + step) - sight.DepthAt(pixel - step);
    const float expected_m = -span_m * normal[axis] * point.z() / normal.dot(point);
    const bool is_edge = std::abs(rise_m) > 5 * span_m;
    return is_edge || std::abs(rise_m - expected_m) < 0.8F * span_m + 0.3F * std::abs(expected_m);
  });
}

// The normal equations of one round.
class Equations {
 public:
  Equations(const Evidence& evidence, const Pose& pose, float widening)
      : evidence_(evidence),
        sight_(evidence.sight()),
        pose_(pose.cast<float>()),
        centre_(evidence.model().Centre(pose).cast<float>()),
        widening_(widening),
        sigma_m_(sight_.Sigma(centre_.z())) {}

  void AddDepth(const Aspect& aspect) {
    constexpr float kWrongColourWeight = 0.03F;  // Still enough if the light changes all at once.
    const float readings = std::min(kMostReadings, aspect.area_px / kPixelsPerReading);
    const float noise_m = kDepthNoiseShare * sigma_m_;
    const float weight = std::min(1.0F, readings / static_cast<float>(aspect.points.size() + 1)) /
                         (noise_m * noise_m);
    const float limit_m = 1.3F * widening_ * sigma_m_;
    for (const detail::OrientedPoint& point : aspect.points) {
      const Eigen::Vector3f expected = pose_ * point.position;
      const Eigen::Vector2i pixel = Rounded(sight_.Project(expected));
      const float measured_m = sight_.DepthAt(pixel);
      if (measured_m == 0 || std::abs(measured_m - expected.z()) > 2 * limit_m ||
          evidence_.IsExplained(pixel, measured_m)) {
        continue;
      }
      const Eigen::Vector3f measured = sight_.Unproject(pixel, measured_m);
      const Eigen::Vector3f normal = pose_.linear() * point.normal;
      if (!SlopesAlike(sight_, pixel, measured, normal)) continue;
      const float error_m = normal.dot(measured - expected);
      const float chance =
          std::clamp(2 * evidence_.ChanceOf(pixel) - 0.2F, kWrongColourWeight, 1.0F);
      Add(RowFor(expected, normal, Eigen::Vector2f::Zero()), error_m,
          weight * chance * Trust(error_m, limit_m));
    }
  }

  void AddContour(const Aspect& aspect, const Eigen::Vector2f& colour_shift_px) {
    const float weight = std::min(1.0F, kMostEdges / static_cast<float>(aspect.rim.size() + 1));
    const float reach_px = widening_ * std::max(3.0F, sigma_m_ * sight_.focal_px() / centre_.z());
    for (const RimPoint& rim : aspect.rim) {
      const ContourPoint contour(sight_, pose_, rim);
      const std::optional<Edge> edge = FindEdge(evidence_, contour, colour_shift_px, reach_px);
      if (!edge || edge->is_covered) continue;
      const Eigen::Vector3f& point = contour.position;
      const Eigen::Vector2f& normal = contour.normal;
      const Eigen::Vector3f px_per_m =
          sight_.focal_px() / point.z() *
          Eigen::Vector3f(normal.x(), normal.y(), -normal.dot(point.head<2>()) / point.z());
      const float sigma_px = edge->is_colour ? kColourEdgeSigmaPx : kDepthEdgeSigmaPx;
      Add(RowFor(point, px_per_m, (edge->is_colour ? 1.0F : 0.0F) * normal), edge->offset_px,
          weight * Trust(edge->offset_px, reach_px) / (sigma_px * sigma_px));
    }
  }

  const Eigen::Matrix<float, 8, 8>& hessian() const { return hessian_; }
  const Row& gradient() const { return gradient_; }

 private:
  // For an error that falls by `per_m` as `point` moves, and by `per_shift` as colour does.
  Row RowFor(const Eigen::Vector3f& point, const Eigen::Vector3f& per_m,
             const Eigen::Vector2f& per_shift) const {
    const Eigen::Vector3f per_rad = (point - centre_).cross(per_m);
    return {per_m.x(),   per_m.y(),   per_m.z(),     per_rad.x(),
            per_rad.y(), per_rad.z(), per_shift.x(), per_shift.y()};
  }

  void Add(const Row& row, float error, float weight) {
    const Row weighted = weight / widening_ * row;
    hessian_.noalias() += weighted * row.transpose();
    gradient_ += error * weighted;
  }

  const Evidence& evidence_;
  const Sight& sight_;
  Eigen::Isometry3f pose_;
  Eigen::Vector3f centre_;
  float widening_;
  float sigma_m_;
  Eigen::Matrix<float, 8, 8> hessian_ = Eigen::Matrix<float, 8, 8>::Zero();
  Row gradient_ = Row::Zero();
};

double ShiftSigmaPx(const Evidence& evidence, const Pose& pose) {
  const Sight& sight = evidence.sight();
  const double px_per_m = sight.focal_px() / std::max(evidence.model().Centre(pose).z(), 0.1);
  return kRegistrationSigmaPx + 0.3 * evidence.colour_shift_px().norm() +
         kSpeedSigmaMPerS * std::abs(sight.colour_lag_s()) * px_per_m;
}

}  // namespace

Fit Refine(const Evidence& evidence, const PartTrackerOptions::Refinement& options,
           const Pose& start, Prior prior) {
  const PartModel& model = evidence.model();
  // A start far from the prior says that the part has jumped.
  const Vector6d jump = model.StepBetween(prior.pose, start);
  prior.position_sigma_m = std::max(prior.position_sigma_m, jump.head<3>().norm() / 2);
  prior.rotation_sigma_rad = std::max(prior.rotation_sigma_rad, jump.tail<3>().norm() / 2);
  Vector8d weights;
  weights << prior.Weights(),
      Eigen::Vector2d::Constant(std::pow(ShiftSigmaPx(evidence, start), -2));

  // Keeps a step within the reach of the matches that it comes from.
  const double stride_m = 2 * evidence.sight().Sigma(static_cast<float>(model.Centre(start).z()));
  Vector8d damping;
  damping << Prior{start, stride_m, stride_m / model.radius_m()}.Weights(), 0, 0;

  Fit fit{start};
  Eigen::Vector2f shift_px = evidence.colour_shift_px();
  std::optional<Aspect> aspect;
  for (int round = 0; round < options.rounds; ++round) {
    if (round == 0 || round == options.rounds / 2) {
      aspect.emplace(evidence, fit.pose, options.depth_points, options.contour_lines);
    }
    const float wide_rounds = std::max(1.0F, static_cast<float>(options.rounds - 2));
    const float widening =
        std::pow(kFirstWidening, std::max(0.0F, 1 - static_cast<float>(round) / wide_rounds));
    Equations equations(evidence, fit.pose, widening);
    equations.AddDepth(*aspect);
    equations.AddContour(*aspect, shift_px);

    Matrix8d showing = Matrix8d::Identity();
    showing.topLeftCorner<6, 6>() = model.Showing(fit.pose);
    Matrix8d hessian = showing * equations.hessian().cast<double>() * showing;
    fit.information = hessian.topLeftCorner<6, 6>();
    hessian.diagonal() += weights + damping;
    Vector8d to_prior;
    to_prior << model.StepBetween(fit.pose, prior.pose),
        (evidence.colour_shift_px() - shift_px).cast<double>();
    const Vector8d step = hessian.llt().solve(showing * equations.gradient().cast<double>() +
                                              weights.cwiseProduct(to_prior));
    if (!step.allFinite()) return {start};
    fit.pose = model.Stepped(fit.pose, step.head<6>());
    shift_px += step.tail<2>().cast<float>();
  }
  return fit;
}

}  // namespace skopos::algorithms
