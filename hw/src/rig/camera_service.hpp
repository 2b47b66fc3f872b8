#pragma once

#include <array>
#include <mutex>

#include "rig/device_clock.hpp"
#include "rig/station.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {

// Stamps any camera's images with the host's time, and watches each of its streams.
class CameraService final : public Service {
 public:
  CameraService(const WantedCamera& wanted, CameraOptions options,
                Drivers::Maker<CameraDriver> make, std::shared_ptr<Exchange> exchange);

  // As it was at the first connection.
  const CameraDevice& device() const { return *device_; }

  void Connect(const std::atomic<bool>& is_cancelled) override;
  void Serve() override;
  void Disconnect() override { driver_.reset(); }
  void Obey(const Command& command) override;

 private:
  struct Stream {
    const char* name;
    bool is_expected = false;
    std::optional<Time> heard;
  };

  void Describe();
  void Read();
  const Stream* FindSilent(Time limit) const;

  CameraDevice nominal_;
  CameraOptions options_;
  Drivers::Maker<CameraDriver> make_;
  std::unique_ptr<CameraDriver> driver_;
  std::optional<CameraDevice> device_;
  DeviceClock clock_;
  std::array<Stream, 2> streams_{{{"colour"}, {"depth"}}};
  Time opened_{};

  std::mutex mutex_;
  std::optional<double> tilt_rad_;  // Asked for, and not yet passed on.
};

}  // namespace skopos::hw
