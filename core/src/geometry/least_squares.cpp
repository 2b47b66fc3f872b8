#include "skopos/core/detail/least_squares.hpp"

#include <Eigen/Cholesky>

namespace skopos::detail {
namespace {

constexpr int kMaxIterations = 100;
constexpr double kMaxDamping = 1e8;

Eigen::MatrixXd Differentiate(const Residuals& residuals, const LeastSquaresFit& at) {
  Eigen::MatrixXd slopes(at.residuals.size(), at.parameters.size());
  for (Eigen::Index i = 0; i < at.parameters.size(); ++i) {
    Eigen::VectorXd nudged = at.parameters;
    const double nudge = 1e-7 * (1 + std::abs(nudged[i]));
    nudged[i] += nudge;
    slopes.col(i) = (residuals(nudged) - at.residuals) / nudge;
  }
  return slopes;
}

}  // namespace

LeastSquaresFit FitLeastSquares(const Residuals& residuals, const Eigen::VectorXd& start) {
  LeastSquaresFit fit{start, residuals(start), start};
  Eigen::MatrixXd curvature;
  double damping = 1e-3;
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    const Eigen::MatrixXd slopes = Differentiate(residuals, fit);
    curvature = slopes.transpose() * slopes;
    const Eigen::VectorXd gradient = slopes.transpose() * fit.residuals;
    const double cost = fit.residuals.squaredNorm();
    while (damping < kMaxDamping) {
      Eigen::MatrixXd damped = curvature;
      damped.diagonal() *= 1 + damping;
      const Eigen::VectorXd tried = fit.parameters - Eigen::VectorXd(damped.ldlt().solve(gradient));
      Eigen::VectorXd left = residuals(tried);
      if (left.squaredNorm() < cost) {
        fit.parameters = tried;
        fit.residuals = std::move(left);
        damping /= 10;
        break;
      }
      damping *= 10;
    }
    if (fit.residuals.squaredNorm() >= cost * (1 - 1e-9)) break;
  }

  const Eigen::Index count = start.size();
  const double variance = fit.residuals.squaredNorm() / static_cast<double>(std::max<Eigen::Index>(
                                                            fit.residuals.size() - count, 1));
  const Eigen::LDLT<Eigen::MatrixXd> factors(curvature);
  for (Eigen::Index i = 0; i < count; ++i) {
    const Eigen::VectorXd unit = Eigen::VectorXd::Unit(count, i);
    fit.sigmas[i] = std::sqrt(variance * Eigen::VectorXd(factors.solve(unit))[i]);
  }
  return fit;
}

}  // namespace skopos::detail
