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

void Predict(const FusionOptions& options, double duration_s, Filter& filter);

}  // namespace skopos::algorithms::fusion
