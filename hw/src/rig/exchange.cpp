#include "rig/exchange.hpp"

#include <algorithm>

#include "skopos/core/error.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

constexpr std::size_t kMaxWarnings = 100;

}  // namespace

Exchange::Exchange(const std::vector<std::string>& devices, Time hold) : hold_(hold) {
  for (const std::string& device : devices) health_.push_back({.device = device});
}

DeviceHealth& Exchange::HealthOf(const std::string& device) {
  return *std::ranges::find(health_, device, &DeviceHealth::device);
}

void Exchange::Deliver(Sample sample, bool is_frame) {
  const std::lock_guard lock(mutex_);
  const std::optional<Sample> gone = queue_.Push(std::move(sample));
  if (gone && is_frame && began_) ++HealthOf(gone->device).dropped;
  changed_.notify_all();
}

void Exchange::Count(const std::string& device, std::int64_t received, std::int64_t corrupt) {
  const std::lock_guard lock(mutex_);
  HealthOf(device).received += received;
  HealthOf(device).corrupt += corrupt;
}

void Exchange::SetState(const std::string& device, std::string state) {
  const std::lock_guard lock(mutex_);
  if (HealthOf(device).is_connected) HealthOf(device).state = std::move(state);
}

void Exchange::Note(const std::string& key, std::string fact) {
  const std::lock_guard lock(mutex_);
  notes_[key] = std::move(fact);
}

void Exchange::Warn(std::string warning) {
  const std::lock_guard lock(mutex_);
  AddWarning(std::move(warning));
}

void Exchange::AddWarning(std::string warning) {
  if (warnings_.size() < kMaxWarnings && std::ranges::count(warnings_, warning) == 0) {
    warnings_.push_back(std::move(warning));
  }
}

void Exchange::Lost(const std::string& device, Time since, const std::string& cause) {
  const std::lock_guard lock(mutex_);
  DeviceHealth& health = HealthOf(device);
  health.state = "lost: " + cause;
  if (!std::exchange(health.is_connected, false)) return;
  ++health.gaps;
  lost_since_[device] = since;
  AddWarning(fmt::format("'{}' was lost at {:.1f} s: {}", device,
                         std::max(0.0, ToSeconds(since - began_.value_or(since))), cause));
}

void Exchange::Found(const std::string& device) {
  const std::lock_guard lock(mutex_);
  DeviceHealth& health = HealthOf(device);
  if (std::exchange(health.is_connected, true)) return;
  health.state.clear();
  const Time now = HostNow();
  AddWarning(fmt::format("'{}' is back at {:.1f} s, after a gap of {:.2f} s", device,
                         ToSeconds(now - began_.value_or(now)),
                         ToSeconds(now - lost_since_[device])));
}

void Exchange::End(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  if (!std::exchange(has_ended_, true)) failure_ = std::move(failure);
  changed_.notify_all();
}

void Exchange::PassOnWarnings() {
  std::unique_lock lock(mutex_);
  while (warnings_passed_ < warnings_.size()) {
    const std::string warning = warnings_[warnings_passed_++];
    lock.unlock();
    skopos::Warn(warning);
    lock.lock();
  }
}

std::optional<Sample> Exchange::Take(Time wait) {
  PassOnWarnings();
  std::unique_lock lock(mutex_);
  Time now = HostNow();
  if (!began_) began_ = now;
  const Time deadline = now + wait;
  const auto due = [&] { return queue_.first_time().value_or(deadline) + hold_; };
  is_asking_ = true;
  for (; !has_ended_ && now < std::min(due(), deadline); now = HostNow()) {
    changed_.wait_for(lock, std::min(due(), deadline) - now);
  }
  is_asking_ = false;
  asked_ = now;
  if (failure_) std::rethrow_exception(failure_);
  if (queue_.first_time() && (has_ended_ || due() <= now)) return queue_.Pop();
  return std::nullopt;
}

Time Exchange::SincePipelineAsked() const {
  const std::lock_guard lock(mutex_);
  if (has_ended_) return Time::max();
  return is_asking_ ? Time() : HostNow() - asked_;
}

bool Exchange::is_over() const {
  const std::lock_guard lock(mutex_);
  return has_ended_ && !failure_ && !queue_.first_time();
}

std::vector<DeviceHealth> Exchange::health() const {
  const std::lock_guard lock(mutex_);
  return health_;
}

std::map<std::string, std::string> Exchange::notes() const {
  const std::lock_guard lock(mutex_);
  return notes_;
}

}  // namespace skopos::hw
