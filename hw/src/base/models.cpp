#include "base/models.hpp"

#include <algorithm>
#include <filesystem>

namespace skopos::hw {

std::span<const BaseModel> BaseModels() {
  static constexpr std::array kModels = {BaseModel{"kobuki", "/dev/kobuki", true, &OpenKobuki},
                                         BaseModel{"text", "/dev/skopos-base", true, &OpenTextBase},
                                         BaseModel{"create2", "/dev/create2", false, &OpenCreate2}};
  return kModels;
}

const BaseModel* FindBaseModel(std::string_view name) {
  const auto model = std::ranges::find(BaseModels(), name, &BaseModel::name);
  return model == BaseModels().end() ? nullptr : &*model;
}

std::string ChoosePort(const BaseModel& model, const std::optional<std::string>& given) {
  if (given) return *given;
  std::error_code unreadable;
  if (std::filesystem::exists(model.known_port, unreadable)) return model.known_port;
  throw std::runtime_error(
      fmt::format("no {} base was found, as there is no {}; plug it in and install the udev rules, "
                  "or name its terminal, as in --port /dev/ttyUSB0",
                  model.name, model.known_port));
}

std::runtime_error NoAnswer(const SerialPort& port, std::string_view base, bool had_bytes,
                            std::string_view advice) {
  if (!had_bytes) {
    return std::runtime_error(
        fmt::format("{} opened, but no {} answers; {}", port.path(), base, advice));
  }
  return std::runtime_error(
      fmt::format("what comes from {} is not from a {}; check the base's model in the scenario, "
                  "and its baud rate (hardware.base.baud)",
                  port.path(), base));
}

}  // namespace skopos::hw
