#include "base/safety.hpp"

#include <algorithm>
#include <cmath>

namespace skopos::hw {
namespace {

constexpr Time kStandstill = std::chrono::milliseconds(500);
constexpr Time kLongestStep = std::chrono::milliseconds(200);  // After it the guard has stopped it.

constexpr unsigned kBump = 1;
constexpr unsigned kCliff = 2;
constexpr unsigned kWheelDrop = 4;
constexpr unsigned kHalted = 8;

// The share of a drive that fits both limits. Scaling both parts alike keeps the path.
double ShareWithin(const Drive& drive, double forward_limit, double turn_limit) {
  const auto share = [](double value, double limit) {
    return std::abs(value) > limit ? limit / std::abs(value) : 1;
  };
  return std::min(share(drive.forward_m_per_s, forward_limit),
                  share(drive.turn_rad_per_s, turn_limit));
}

std::string NameOf(unsigned hazards, const BaseReading& reading) {
  if ((hazards & kWheelDrop) != 0) return "a wheel has dropped";
  if ((hazards & kCliff) != 0) return "it is at a cliff";
  return (hazards & kBump) != 0 ? "the bumper is pressed" : reading.halted;
}

}  // namespace

Safety::Verdict Safety::Want(const Drive& drive) {
  wanted_ = {};
  if (!std::isfinite(drive.forward_m_per_s) || !std::isfinite(drive.turn_rad_per_s)) {
    return Verdict::kNotFinite;
  }
  if (IsStop(drive) || drive.forward_m_per_s < 0) {
    unnoticed_.clear();
    should_rearm_ = (sensed_ & (kHalted | kWheelDrop)) == kHalted;
  }
  if (!unnoticed_.empty()) return Verdict::kTaken;
  const double share = ShareWithin(drive, limits_.m_per_s, limits_.rad_per_s);
  wanted_ = {share * drive.forward_m_per_s, share * drive.turn_rad_per_s};
  return share < 0.99 ? Verdict::kLimited : Verdict::kTaken;
}

void Safety::Sense(const BaseReading& reading, Time now) {
  const Bump& bump = reading.bump;
  const unsigned sensed =
      (bump.left || bump.centre || bump.right ? kBump : 0) | (reading.status.cliff ? kCliff : 0) |
      (reading.status.wheel_drop ? kWheelDrop : 0) | (reading.halted.empty() ? 0 : kHalted);
  hazard_ = NameOf(sensed, reading);
  if ((sensed & ~std::exchange(sensed_, sensed)) == 0) return;
  unnoticed_ = hazard_;
  wanted_ = {};
  still_until_ = now + kStandstill;
}

Drive Safety::Step(Time now, bool is_held) {
  const Time step = now - std::exchange(stepped_, now);
  const bool may_back_away = wanted_.forward_m_per_s < 0 && (sensed_ & (kWheelDrop | kHalted)) == 0;
  if (is_held || step > kLongestStep || now < still_until_ || IsStop(wanted_) ||
      (sensed_ != 0 && !may_back_away)) {
    return told_ = {};
  }
  const Drive change = {wanted_.forward_m_per_s - told_.forward_m_per_s,
                        wanted_.turn_rad_per_s - told_.turn_rad_per_s};
  const double share =
      ShareWithin(change, limits_.m_per_s2 * ToSeconds(step), limits_.rad_per_s2 * ToSeconds(step));
  told_.forward_m_per_s += share * change.forward_m_per_s;
  told_.turn_rad_per_s += share * change.turn_rad_per_s;
  return told_;
}

}  // namespace skopos::hw
