#include "base/base_service.hpp"

#include <algorithm>
#include <numbers>

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;

constexpr Time kTurn = 10ms;
constexpr Time kLongestBetweenCommands = 25ms;
constexpr Time kShortestBetweenCommands = 8ms;
constexpr Time kLongestSilence = 2s;  // Then it is opened again.
constexpr Time kBetweenStatuses = 1s;

// A count of messages falls behind with each that is lost, so it must soon be forgotten.
constexpr Time kCountMemory = 150ms;

double TopTicksPerS(const WantedBase& base) {
  return base.top_wheel_m_per_s * base.wheels.ticks_per_turn /
         (std::numbers::pi * base.wheels.left_wheel_diameter_m);
}

}  // namespace

BaseDevice DescribeBase(const WantedBase& wanted, bool has_gyro) {
  BaseDevice device{wanted.name, wanted.wheels, {std::string(WheelTicks::kTypeName)}};
  if (has_gyro && wanted.gyro) device.samples.emplace_back(GyroRate::kTypeName);
  device.samples.emplace_back(Bump::kTypeName);
  device.samples.emplace_back(BaseStatus::kTypeName);
  return device;
}

BaseService::BaseService(const WantedBase& wanted, const Options& options,
                         Drivers::Maker<BaseDriver> make, std::shared_ptr<Exchange> exchange)
    : Service(wanted.name, std::move(exchange)),
      wanted_(wanted),
      options_(options),
      make_(std::move(make)),
      counters_(TopTicksPerS(wanted)),
      safety_(options.limits) {}

void BaseService::Connect(const std::atomic<bool>& is_cancelled) {
  driver_ = make_(SetupWith(options_.base.settings, options_.base.port));
  Adopt(*driver_);
  traits_ = driver_->traits();
  if (traits_.guarded) {
    guard_.emplace(*traits_.guarded);
  } else {
    exchange().Warn(fmt::format(
        "the driver of '{}' names no stop bytes, so nothing here can stop it after a crash",
        name()));
  }
  counters_.Restart(traits_.counter_bits);
  clock_ = traits_.period ? DeviceClock(kCountMemory) : DeviceClock();
  delivered_.reset();

  const Time deadline = HostNow() + kLongestSilence;
  while (!Read()) {
    if (is_cancelled || HostNow() > deadline) {
      throw std::runtime_error("the base opened, but sends nothing; is it switched on?");
    }
  }
  Steer(/*is_due=*/true, /*is_silent=*/true);
}

void BaseService::Disconnect() {
  if (!driver_) return;
  bool is_stopped = true;
  try {
    driver_->SetWheels(0, 0);
  } catch (const std::exception&) {
    is_stopped = false;
  }
  if (guard_ && is_stopped) guard_->Release();
  guard_.reset();
  driver_.reset();
}

void BaseService::Serve() {
  const bool has_heard = Read();
  const Time silence = HostNow() - heard();
  const Time timeout = FromSeconds(options_.base.timeout_s);
  const bool is_silent = !has_heard && silence > timeout;
  Steer(has_heard, is_silent);
  if (guard_) guard_->Beat();
  if (has_heard) exchange().Found(name());
  if (!is_silent) return;
  constexpr const char* kCause = "its feedback has stopped";
  if (silence > timeout + kLongestSilence) throw std::runtime_error(kCause);
  exchange().Lost(name(), heard(), kCause);
}

bool BaseService::Read() {
  const std::vector<BaseReading> readings = driver_->Read(kTurn);
  const Time now = HostNow();
  Tally(*driver_, readings.size());
  if (readings.empty()) return false;
  set_heard(now);
  if (!has_gyro_) has_gyro_ = readings.front().heading_rad.has_value();

  // The last of a burst tells the most about the clock, so all are seen before any is stamped.
  std::vector<Counted> all;
  for (const BaseReading& reading : readings) {
    if (const std::optional<Counted> counted = Count(reading, now)) all.push_back(*counted);
  }
  for (const Counted& counted : all) DeliverMotion(counted, now);
  for (const BaseReading& reading : readings) DeliverChanges(reading, now);
  return true;
}

std::optional<BaseService::Counted> BaseService::Count(const BaseReading& reading, Time now) {
  const Time clock = reading.clock.value_or(traits_.period ? ++readings_ * *traits_.period : now);
  const Counters::Verdict verdict = counters_.Add(reading, now);
  if (verdict == Counters::Verdict::kImpossible) {
    exchange().Count(name(), 0, 1);
    return std::nullopt;
  }
  if (verdict == Counters::Verdict::kLeapt) {
    if (reading.clock) clock_ = DeviceClock();
    exchange().Warn(
        fmt::format("the counters of '{0}' leapt, and the leap was left out: it has restarted, or "
                    "rig.bases.{0}.ticks_per_turn or max_wheel_speed is too low",
                    name()));
  }
  clock_.Observe(clock, now);
  return Counted{clock, counters_.ticks(), counters_.heading_rad()};
}

void BaseService::DeliverMotion(const Counted& counted, Time now) {
  // While the offset settles, samples stay at least half their true span apart.
  const Time half_span = delivered_ ? (counted.clock - delivered_->clock) / 2 : Time();
  const Time time =
      std::max(std::min(std::max(clock_.ToHost(counted.clock), delivered_time_ + half_span), now),
               delivered_time_ + 1us);
  exchange().Deliver({time, name(), counted.ticks});
  if (*has_gyro_ && wanted_.gyro) {
    // Over the span between the stamps, so that adding up the rates gives the heading back.
    const double turn_rad = delivered_ ? counted.heading_rad - delivered_->heading_rad : 0;
    const double span_s = ToSeconds(time - delivered_time_);
    exchange().Deliver({time, name(), GyroRate{{0, 0, turn_rad / span_s}}});
  }
  delivered_ = counted;
  delivered_time_ = time;
}

// Hazards count even in a reading that the counters refused.
void BaseService::DeliverChanges(const BaseReading& reading, Time now) {
  {
    const std::lock_guard lock(mutex_);
    safety_.Sense(reading, now);
  }
  const Bump& bump = reading.bump;
  if (bump.left != bump_.left || bump.centre != bump_.centre || bump.right != bump_.right) {
    bump_ = bump;
    exchange().Deliver({delivered_time_, name(), bump});
  }
  if (reading.status.cliff != status_.cliff || reading.status.wheel_drop != status_.wheel_drop ||
      now - status_time_ >= kBetweenStatuses) {
    status_ = reading.status;
    status_time_ = now;
    exchange().Deliver({delivered_time_, name(), status_});
  }
}

void BaseService::Steer(bool is_due, bool is_silent) {
  const Time now = HostNow();
  const bool is_stalled = exchange().SincePipelineAsked() > FromSeconds(options_.stall_timeout_s);
  std::unique_lock lock(mutex_);
  const Drive drive = safety_.Step(now, is_silent || is_stalled);
  const bool should_rearm = safety_.TakeRearm();
  std::string cause = safety_.hazard();
  if (cause.empty() && is_stalled && safety_.wants_to_move()) {
    cause = "a step took longer than hardware.stall_timeout";
  }
  lock.unlock();

  const bool must_stop = is_moving_ && IsStop(drive);
  if (must_stop ||
      now - told_time_ >= (is_due ? kShortestBetweenCommands : kLongestBetweenCommands)) {
    const double turning = drive.turn_rad_per_s * wanted_.wheels.wheel_separation_m / 2;
    const double fastest = std::abs(drive.forward_m_per_s) + std::abs(turning);
    const double share =
        fastest > wanted_.top_wheel_m_per_s ? wanted_.top_wheel_m_per_s / fastest : 1;
    driver_->SetWheels(share * (drive.forward_m_per_s - turning),
                       share * (drive.forward_m_per_s + turning));
    told_time_ = now;
    is_moving_ = !IsStop(drive);
  }
  if (should_rearm && !is_moving_) driver_->Rearm();
  exchange().SetState(name(), cause.empty() ? "" : "stopped: " + cause);
  if (!cause.empty()) exchange().Warn(fmt::format("'{}' was stopped: {}", name(), cause));
}

void BaseService::Obey(const Command& command) {
  const auto* drive = std::get_if<Drive>(&command.action);
  if (drive == nullptr) return;
  std::unique_lock lock(mutex_);
  const Safety::Verdict verdict = safety_.Want(*drive);
  lock.unlock();
  if (verdict == Safety::Verdict::kNotFinite) {
    exchange().Warn(
        fmt::format("'{}' was stopped: it was told a speed that is not finite", name()));
  } else if (verdict == Safety::Verdict::kLimited) {
    exchange().Warn(fmt::format("'{}' is held to {} m/s and {} rad/s by hardware.limits", name(),
                                options_.limits.m_per_s, options_.limits.rad_per_s));
  }
}

}  // namespace skopos::hw
