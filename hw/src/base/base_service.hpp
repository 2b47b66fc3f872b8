#pragma once

#include <mutex>

#include "base/counters.hpp"
#include "base/guard.hpp"
#include "base/safety.hpp"
#include "rig/device_clock.hpp"
#include "rig/station.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {

BaseDevice DescribeBase(const WantedBase& wanted, bool has_gyro);

// Turns any base's readings into samples, and is the only one to tell it a speed.
class BaseService final : public Service {
 public:
  BaseService(const WantedBase& wanted, const Options& options, Drivers::Maker<BaseDriver> make,
              std::shared_ptr<Exchange> exchange);

  // As it was at the first connection.
  BaseDevice device() const { return DescribeBase(wanted_, *has_gyro_); }

  void Connect(const std::atomic<bool>& is_cancelled) override;
  void Serve() override;
  void Disconnect() override;
  void Obey(const Command& command) override;

 private:
  // A reading that has passed the counters.
  struct Counted {
    Time clock;
    WheelTicks ticks;
    double heading_rad;
  };

  bool Read();  // Returns whether anything came.
  std::optional<Counted> Count(const BaseReading& reading, Time now);
  void DeliverMotion(const Counted& counted, Time now);
  void DeliverChanges(const BaseReading& reading, Time now);
  void Steer(bool is_due, bool is_silent);

  WantedBase wanted_;
  Options options_;
  Drivers::Maker<BaseDriver> make_;
  std::unique_ptr<BaseDriver> driver_;
  std::optional<Guard> guard_;
  BaseTraits traits_;
  std::optional<bool> has_gyro_;

  Counters counters_;
  DeviceClock clock_;
  std::int64_t readings_ = 0;
  std::optional<Counted> delivered_;
  Time delivered_time_{};
  Bump bump_;
  BaseStatus status_;
  Time status_time_{};

  Time told_time_{};
  bool is_moving_ = false;
  std::mutex mutex_;  // Of safety_.
  Safety safety_;
};

}  // namespace skopos::hw
