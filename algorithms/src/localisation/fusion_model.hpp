#pragma once

#include "skopos/algorithms/localisation/fusion.hpp"

// The state of the FusionEkf, and how it moves with time.
namespace skopos::algorithms::fusion {

using Filter = KalmanFilter<FusionEkf::kSize>;

// Each pair is forward, then turning.
constexpr int kPose = 0;
constexpr int kHeading = 2;
constexpr int kSpeeds = 3;
constexpr int kAccelerations = 5;
constexpr int kWheelArc = 7;   // What the wheels should have counted since their last reading.
constexpr int kWheelTurn = 8;  // The second of that pair.
constexpr int kGyroTurn = 9;   // The same for the gyro.
constexpr int kWheelErrors = 10;
constexpr int kGyroBias = 13;
constexpr int kGyroScale = 14;

// The derivatives by the lasting errors are taken at `steady_speeds`, which are smoothed. At the
// state's own speeds they would share their noise with the next residual, and the filter would read
// that as an error of scale of several per cent.
void Predict(const FusionOptions& options, double duration_s, const Eigen::Vector2d& steady_speeds,
             Filter& filter);

}  // namespace skopos::algorithms::fusion
