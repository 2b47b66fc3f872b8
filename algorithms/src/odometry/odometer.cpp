#include "skopos/algorithms/odometry/odometer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

constexpr double kUsualSeparationM = 0.25;  // For the noise of a base that does not state its own.

}  // namespace

const BaseDevice& ChooseBase(const Devices& devices, std::string_view name) {
  if (devices.bases.empty()) throw InputError("it needs a wheeled base, and this rig has none");
  const BaseDevice* base = name.empty() ? &devices.bases.front() : devices.FindBase(name);
  if (base != nullptr) return *base;
  std::vector<std::string> names;
  names.reserve(devices.bases.size());
  for (const BaseDevice& known : devices.bases) names.push_back(known.name);
  throw InputError(
      fmt::format("there is no base {}; {}", detail::Quote(name), detail::Suggest(name, names)));
}

bool Gives(const BaseDevice& base, std::string_view type) {
  return std::ranges::count(base.samples, type) > 0;
}

StageType& Odometer::Inputs(StageType& stage) {
  return stage.Accepts<WheelTicks>().Accepts<Odometry>().Accepts<LegStart>();
}

Odometer::Odometer(const BaseDevice& base, const MotionNoise& noise)
    : base_(base.name),
      wheels_(base.wheels),
      noise_(noise),
      counts_ticks_(wheels_ && Gives(base, WheelTicks::kTypeName)) {
  if (counts_ticks_ || Gives(base, Odometry::kTypeName)) return;
  throw InputError(
      fmt::format("the base '{}' gives no odometry, nor ticks with the wheels' sizes", base.name));
}

double Odometer::wheel_separation_m() const {
  return wheels_ ? wheels_->wheel_separation_m : kUsualSeparationM;
}

Odometer::Reading Odometer::Read(const Context& context) {
  Reading reading;
  for (const Value& leg : context.FreshValues(LegStart::kTypeName)) {
    if (leg.subject() != base_) continue;
    if (const auto& wheels = leg.As<LegStart>()->wheels) wheels_ = wheels;
    last_.reset();
    reading.starts_leg = true;
  }

  const Value* newest = nullptr;
  for (const Value& value :
       context.FreshValues(counts_ticks_ ? WheelTicks::kTypeName : Odometry::kTypeName)) {
    if (value.subject() == base_) newest = &value;
  }
  if (newest == nullptr) return reading;

  const Value& from = last_ ? *last_ : *newest;
  Motion motion = counts_ticks_ ? MotionBetween(*from.As<WheelTicks>(), *newest->As<WheelTicks>(),
                                                *wheels_, noise_)
                                : MotionBetween(*from.As<Odometry>(), *newest->As<Odometry>(),
                                                wheel_separation_m(), noise_);
  // A reading that is no number is passed over, and the next makes up for it.
  if (!motion.step.mean.allFinite() || !motion.step.covariance.allFinite()) return reading;
  motion.duration_s = ToSeconds(newest->time() - from.time());
  reading.motion = motion;
  last_ = *newest;
  return reading;
}

}  // namespace skopos::algorithms
