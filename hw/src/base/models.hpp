#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "base/serial_port.hpp"
#include "skopos/core/drivers.hpp"

namespace skopos::hw {

// How long a base has for its first message. An Arduino restarts when its port is opened.
inline constexpr Time kFirstMessageTimeout = std::chrono::milliseconds(2500);

// Each returns once a valid message has come. Until then only the Create's writes anything.
std::unique_ptr<BaseDriver> OpenKobuki(SerialPort port, const DriverSetup& setup);
std::unique_ptr<BaseDriver> OpenTextBase(SerialPort port, const DriverSetup& setup);
std::unique_ptr<BaseDriver> OpenCreate2(SerialPort port, const DriverSetup& setup);

struct BaseModel {
  const char* name;
  const char* known_port;  // The link that our udev rules make.
  bool may_have_gyro;
  std::unique_ptr<BaseDriver> (*open)(SerialPort, const DriverSetup&);
};

// Those that only listen come first, so that trying each in turn is safe.
std::span<const BaseModel> BaseModels();
const BaseModel* FindBaseModel(std::string_view name);

// The port that the user gave, or else the model's known one. No other is ever tried: it could be
// anything. Throws if there is neither.
std::string ChoosePort(const BaseModel& model, const std::optional<std::string>& given);

// The message for a port that has opened, but has given no valid message.
std::runtime_error NoAnswer(const SerialPort& port, std::string_view base, bool had_bytes,
                            std::string_view advice);

}  // namespace skopos::hw
