#include "base/counters.hpp"

#include <algorithm>
#include <cmath>

#include "rig/device_clock.hpp"

namespace skopos::hw {
namespace {

constexpr int kMaxImpossible = 4;
constexpr double kSpeedMargin = 1.5;
constexpr double kTopTurnRadPerS = 10;
constexpr double kSlackS = 0.05;  // Messages come in bursts, and some are lost.
constexpr double kLongestS = 1;   // By then a base that is not heard has been stopped.

}  // namespace

void Counters::Restart(int counter_bits) {
  bits_ = counter_bits;
  last_.reset();
  impossible_ = 0;
}

bool Counters::TryStep(const BaseReading& reading, Time arrival) {
  double elapsed_s = ToSeconds(arrival - last_arrival_);
  if (reading.clock && last_->clock) {
    const double clock_s = ToSeconds(*reading.clock - *last_->clock);
    if (clock_s < 0 || clock_s > elapsed_s + kLongestS) return false;
    elapsed_s = clock_s;
  }
  const double span_s = std::min(elapsed_s, kLongestS) + kSlackS;
  const auto left = static_cast<double>(WrappedStep(last_->left_ticks, reading.left_ticks, bits_));
  const auto right =
      static_cast<double>(WrappedStep(last_->right_ticks, reading.right_ticks, bits_));
  const double turn_rad = reading.heading_rad && last_->heading_rad
                              ? WrapAngle(*reading.heading_rad - *last_->heading_rad)
                              : 0;
  const double most_ticks = 1 + kSpeedMargin * top_ticks_per_s_ * span_s;
  if (std::max(std::abs(left), std::abs(right)) > most_ticks || !std::isfinite(turn_rad) ||
      std::abs(turn_rad) > kTopTurnRadPerS * span_s) {
    return false;
  }
  ticks_.left += left;
  ticks_.right += right;
  heading_rad_ += turn_rad;
  return true;
}

Counters::Verdict Counters::Add(const BaseReading& reading, Time arrival) {
  const bool is_possible = !last_ || TryStep(reading, arrival);
  if (!is_possible && ++impossible_ <= kMaxImpossible) return Verdict::kImpossible;
  impossible_ = 0;
  last_ = reading;
  last_arrival_ = arrival;
  return is_possible ? Verdict::kTaken : Verdict::kLeapt;
}

}  // namespace skopos::hw
