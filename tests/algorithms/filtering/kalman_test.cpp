#include "skopos/algorithms/filtering/kalman.hpp"

#include <gtest/gtest.h>

#include <Eigen/LU>

#include "skopos/core/random.hpp"

namespace skopos::algorithms {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using Filter = KalmanFilter<Eigen::Dynamic>;
using Measurement = Linearised<Eigen::Dynamic, Eigen::Dynamic>;

MatrixXd Draw(int rows, int columns, Random& random) {
  MatrixXd matrix(rows, columns);
  for (double& value : matrix.reshaped()) value = random.Normal();
  return matrix;
}

MatrixXd DrawCovariance(int size, Random& random) {
  const MatrixXd root = Draw(size, size + 2, random);
  return root * root.transpose();
}

Measurement Scalar(double residual, const MatrixXd& row, double variance) {
  return {VectorXd::Constant(1, residual), row, MatrixXd::Constant(1, 1, variance)};
}

TEST(Kalman, SettlesOnTheKnownVarianceOfARandomWalk) {
  const MatrixXd one = MatrixXd::Ones(1, 1);
  Filter filter{VectorXd::Zero(1), 100 * one};
  for (int step = 0; step < 60; ++step) {
    filter.Predict(one, one);
    filter.Update(Scalar(0, one, 4));
  }
  EXPECT_NEAR(filter.covariance(0, 0), (std::sqrt(17) - 1) / 2, 1e-9);
  filter.Predict(one, one);
  filter.Update(Scalar(1, one, 4));
  EXPECT_NEAR(filter.mean[0], 0.3904, 1e-4);  // The gain.
}

TEST(Kalman, AgreesWithTheInformationFormWhetherReadingsComeTogetherOrInTurn) {
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed, "kalman");
    const int size = 1 + random.Below(7);
    const Filter before{Draw(size, 1, random), DrawCovariance(size, random)};
    const MatrixXd jacobian = Draw(3, size, random);
    const VectorXd read = Draw(3, 1, random);
    const MatrixXd noise = DrawCovariance(3, random).diagonal().asDiagonal();

    Filter together = before;
    const VectorXd residual = read - jacobian * before.mean;
    const auto innovation = together.Update(Measurement{residual, jacobian, noise});
    Filter in_turn = before;
    for (int i = 0; i < 3; ++i) {
      const MatrixXd row = jacobian.row(i);
      in_turn.Update(Scalar(read[i] - (row * in_turn.mean).value(), row, noise(i, i)));
    }

    const MatrixXd prior = before.covariance.inverse();
    const MatrixXd weighted = jacobian.transpose() * MatrixXd(noise.inverse());
    const MatrixXd covariance = MatrixXd(prior + weighted * jacobian).inverse();
    const VectorXd mean = covariance * (prior * before.mean + weighted * read);
    for (const Filter& filter : {together, in_turn}) {
      EXPECT_TRUE(filter.mean.isApprox(mean, 1e-9)) << seed;
      EXPECT_TRUE(filter.covariance.isApprox(covariance, 1e-9)) << seed;
    }
    const MatrixXd spread = jacobian * before.covariance * jacobian.transpose() + noise;
    const double nis = residual.dot(MatrixXd(spread.inverse()) * residual);
    ASSERT_TRUE(innovation);
    EXPECT_NEAR(innovation->nis, nis, 1e-9);
    EXPECT_NEAR(
        std::exp(innovation->log_density),
        std::exp(-nis / 2) / std::sqrt(std::pow(2 * std::numbers::pi, 3) * spread.determinant()),
        1e-12);
  }
}

TEST(Kalman, MovesAPartOfTheStateAsAWholePredictionWould) {
  Random random(1, "part");
  Filter part{Draw(7, 1, random), DrawCovariance(7, random)};
  Filter whole = part;
  MatrixXd transition = MatrixXd::Identity(7, 7);
  MatrixXd noise = MatrixXd::Zero(7, 7);
  transition.block(2, 2, 3, 3) = Draw(3, 3, random);
  noise.block(2, 2, 3, 3) = DrawCovariance(3, random);
  whole.Predict(transition, noise);
  part.PredictPart(2, VectorXd(whole.mean.segment(2, 3)), transition.block(2, 2, 3, 3),
                   noise.block(2, 2, 3, 3));
  EXPECT_TRUE(part.mean.isApprox(whole.mean));
  EXPECT_TRUE(part.covariance.isApprox(whole.covariance));
}

TEST(Kalman, StaysAsItWasAfterWhatIsGatedOrNoNumber) {
  const MatrixXd one = MatrixXd::Ones(1, 1);
  Filter filter{VectorXd::Ones(1), MatrixXd::Ones(1, 1)};
  EXPECT_FALSE(filter.Update(Scalar(5, one, 1), 12.4));
  EXPECT_NEAR(filter.Compare(Scalar(5, one, 1))->nis, 12.5, 1e-12);
  for (const double bad : {std::nan(""), HUGE_VAL}) {
    EXPECT_FALSE(filter.Update(Scalar(bad, one, 1)));
    EXPECT_FALSE(filter.Update(Scalar(1, bad * one, 1)));
    EXPECT_FALSE(filter.Update(Scalar(1, one, bad)));
    EXPECT_FALSE(filter.Predict(bad * one, one));
    EXPECT_FALSE(filter.PredictPart(0, VectorXd(one), one, bad * one));
  }
  EXPECT_FALSE(filter.Update(Scalar(1, 0 * one, 0)));
  EXPECT_EQ(filter.mean[0], 1);
  EXPECT_EQ(filter.covariance(0, 0), 1);
}

}  // namespace
}  // namespace skopos::algorithms
