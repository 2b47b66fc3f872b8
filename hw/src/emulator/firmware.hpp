#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "skopos/core/samples.hpp"

namespace skopos::hw {

// What an emulated base can sense.
struct BaseSenses {
  Time clock{};
  std::int64_t left_ticks = 0;
  std::int64_t right_ticks = 0;
  bool has_gyro = false;  // Without one, the next two follow the wheels.
  double heading_rad = 0;
  double turn_rad_per_s = 0;
  Bump bump;
  bool cliff = false;
  bool wheel_drop = false;

  std::int64_t ClockMs() const { return clock / std::chrono::milliseconds(1); }
};

// What it can do besides answering.
struct BaseActions {
  std::function<void(double left_mm_per_s, double right_mm_per_s)> set_wheels;
  std::function<void(const std::string&)> complain;  // Of a fault in the driver.
};

// A base's side of its protocol. Each call returns the bytes that it sends.
class Firmware {
 public:
  virtual ~Firmware() = default;

  virtual std::string Receive(std::string_view bytes, const BaseSenses& senses) = 0;
  virtual std::string Cycle(const BaseSenses& senses) = 0;  // Once in each of its periods.
};

std::unique_ptr<Firmware> MakeKobukiFirmware(BaseActions actions);
std::unique_ptr<Firmware> MakeCreate2Firmware(BaseActions actions);
std::unique_ptr<Firmware> MakeTextFirmware(BaseActions actions);

}  // namespace skopos::hw
