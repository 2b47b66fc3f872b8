#include "rig/device_clock.hpp"

#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {

Time HostNow() {
  const auto steady = [] { return std::chrono::steady_clock::now().time_since_epoch(); };
  static const Time kOffset = std::chrono::system_clock::now().time_since_epoch() - steady();
  return steady() + kOffset;
}

std::int64_t WrappedStep(std::int64_t from, std::int64_t to, int bits) {
  const int spare = bits > 0 && bits < 64 ? 64 - bits : 0;
  const std::uint64_t step = static_cast<std::uint64_t>(to) - static_cast<std::uint64_t>(from);
  return static_cast<std::int64_t>(step << spare) >> spare;
}

std::int64_t Unwrapper::Unwrap(std::int64_t count) {
  last_ = last_ ? *last_ + WrappedStep(*last_, count, bits_) : count;
  return *last_;
}

void DeviceClock::Observe(Time device, Time arrival) {
  const Time offset = arrival - device;
  while (!quickest_.empty() && quickest_.back().offset >= offset) quickest_.pop_back();
  quickest_.push_back({arrival, offset});
  while (arrival - quickest_.front().arrival > memory_) quickest_.pop_front();
}

}  // namespace skopos::hw
