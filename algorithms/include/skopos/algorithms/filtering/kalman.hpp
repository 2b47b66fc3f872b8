#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <type_traits>

namespace skopos::algorithms {

// The NIS that 99.9 % of honest measurements of one, and of two, numbers stay below.
inline constexpr double kGate1 = 10.83;
inline constexpr double kGate2 = 13.82;

// How well a measurement agrees with a filter's prediction of it.
struct Innovation {
  double nis = 0;          // r' S^-1 r. In an honest filter it averages the measurement's size.
  double log_density = 0;  // Of the residual under the Gaussian N(0, S).
};

// A measurement of M numbers, linearised at the mean of a state of N.
template <int M, int N>
struct Linearised {
  Eigen::Matrix<double, M, 1> residual;  // Measured less predicted, with any angle wrapped.
  Eigen::Matrix<double, M, N> jacobian;  // Of the prediction, by the state.
  Eigen::Matrix<double, M, M> noise;     // Covariance.
};

// The Kalman filter and the extended one: the caller evaluates its models, linear or not, and hands
// over their Jacobians. N and M may be Eigen::Dynamic. Angles in the mean are not wrapped.
//
// A step that would make the state NaN or infinite is refused, and changes nothing.
template <int N>
struct KalmanFilter {
  using Vector = Eigen::Matrix<double, N, 1>;
  using Matrix = Eigen::Matrix<double, N, N>;

  Vector mean;
  Matrix covariance;

  // A linear model: mean = transition * mean.
  bool Predict(const Matrix& transition, const Matrix& noise) {
    return Predict(transition * mean, transition, noise);
  }

  // Any model, evaluated and differentiated at the mean.
  bool Predict(const Vector& next, const Matrix& jacobian, const Matrix& noise) {
    return Take(next, jacobian * covariance * jacobian.transpose() + noise);
  }

  // The same where only the K states from `first` on move, as a robot among landmarks does. The
  // time it takes is linear in N.
  template <int K>
  bool PredictPart(Eigen::Index first, const Eigen::Matrix<double, K, 1>& next,
                   const std::type_identity_t<Eigen::Matrix<double, K, K>>& jacobian,
                   const std::type_identity_t<Eigen::Matrix<double, K, K>>& noise) {
    const Eigen::Index size = next.size();
    Eigen::Matrix<double, K, N> rows = jacobian * covariance.middleRows(first, size);
    const Eigen::Matrix<double, K, K> own =
        rows.middleCols(first, size) * jacobian.transpose() + noise;
    rows.middleCols(first, size) = (own + own.transpose()) / 2;
    if (!next.allFinite() || !rows.allFinite()) return false;
    mean.segment(first, size) = next;
    covariance.middleRows(first, size) = rows;
    covariance.middleCols(first, size) = rows.transpose();
    return true;
  }

  // Leaves the filter as it is. Absent if the measurement is not finite or has no variance.
  template <int M>
  std::optional<Innovation> Compare(const Linearised<M, N>& measurement) const {
    const Eigen::Matrix<double, N, M> cross =
        covariance.lazyProduct(measurement.jacobian.transpose());
    return Judge(measurement, Factorise(measurement, cross));
  }

  // Takes in a measurement, unless Compare gives nothing for it or its NIS exceeds the gate.
  // Absent if it was not taken in. The time it takes is quadratic in N.
  template <int M>
  std::optional<Innovation> Update(const Linearised<M, N>& measurement,
                                   double gate = std::numeric_limits<double>::infinity()) {
    using Tall = Eigen::Matrix<double, N, M>;
    const Tall cross = covariance.lazyProduct(measurement.jacobian.transpose());
    const auto factors = Factorise(measurement, cross);
    const std::optional<Innovation> innovation = Judge(measurement, factors);
    if (!innovation || innovation->nis > gate) return std::nullopt;

    Tall gain = cross;
    for (Eigen::Index row = 0; row < gain.rows(); ++row) {
      gain.row(row) = factors.solve(Eigen::Matrix<double, M, 1>(cross.row(row))).transpose();
    }
    // Joseph's form, (I - K H) P (I - K H)' + K R K', which rounding in K cannot make indefinite.
    const Matrix half = covariance - gain.lazyProduct(cross.transpose());
    const Tall rest =
        gain.lazyProduct(measurement.noise) - half.lazyProduct(measurement.jacobian.transpose());
    const bool is_taken = Take(mean + gain.lazyProduct(measurement.residual),
                               half + rest.lazyProduct(gain.transpose()));
    return is_taken ? innovation : std::nullopt;
  }

 private:
  template <int M>
  using Factors = Eigen::LLT<Eigen::Matrix<double, M, M>>;

  template <int M>
  static Factors<M> Factorise(const Linearised<M, N>& measurement,
                              const Eigen::Matrix<double, N, M>& cross) {
    return Factors<M>(measurement.jacobian.lazyProduct(cross) + measurement.noise);
  }

  template <int M>
  static std::optional<Innovation> Judge(const Linearised<M, N>& measurement,
                                         const Factors<M>& factors) {
    if (factors.info() != Eigen::Success) return std::nullopt;
    const double nis = factors.matrixL().solve(measurement.residual).squaredNorm();
    const auto size = static_cast<double>(measurement.residual.size());
    const double log_density = -(nis + size * std::log(2 * std::numbers::pi)) / 2 -
                               std::log(factors.matrixLLT().diagonal().prod());
    if (!std::isfinite(log_density)) return std::nullopt;
    return Innovation{nis, log_density};
  }

  bool Take(const Vector& new_mean, const Matrix& new_covariance) {
    if (!std::isfinite(new_mean.sum() + new_covariance.sum())) return false;
    mean = new_mean;
    covariance = (new_covariance + new_covariance.transpose()) / 2;
    return true;
  }
};

}  // namespace skopos::algorithms
