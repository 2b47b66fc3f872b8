#pragma once

#include <Eigen/Core>
#include <functional>

namespace skopos::detail {

using Residuals = std::function<Eigen::VectorXd(const Eigen::VectorXd& parameters)>;

struct LeastSquaresFit {
  Eigen::VectorXd parameters;
  Eigen::VectorXd residuals;
  Eigen::VectorXd sigmas;  // Of each parameter, taking the residuals for independent noise.
};

// Levenberg-Marquardt with numerical derivatives, for up to a few hundred parameters.
LeastSquaresFit FitLeastSquares(const Residuals& residuals, const Eigen::VectorXd& start);

}  // namespace skopos::detail
