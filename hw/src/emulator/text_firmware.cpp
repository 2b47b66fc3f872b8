#include <cmath>

#include "emulator/firmware.hpp"
#include "protocols/text.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::hw {
namespace {

constexpr Time kCommandTimeout = std::chrono::milliseconds(500);

class TextFirmware final : public Firmware {
 public:
  explicit TextFirmware(BaseActions actions) : actions_(std::move(actions)) {}

  std::string Receive(std::string_view bytes, const BaseSenses& senses) override {
    for (const std::string& frame : framer_.Add(bytes)) {
      std::vector<std::string> fields = text::FieldsOf(frame);
      if (fields.empty() || fields[0] != "VEL") continue;
      fields.resize(3);
      const std::optional<std::int64_t> left = detail::ParseInteger(fields[1]);
      const std::optional<std::int64_t> right = detail::ParseInteger(fields[2]);
      if (!left || !right) {
        actions_.complain("VEL needs two whole numbers");
        continue;
      }
      actions_.set_wheels(static_cast<double>(*left), static_cast<double>(*right));
      commanded_ = senses.clock;
    }
    if (framer_.corrupt() > 0) actions_.complain("a line had a wrong checksum");
    return "";
  }

  std::string Cycle(const BaseSenses& senses) override {
    if (commanded_ && senses.clock - *commanded_ > kCommandTimeout) {
      commanded_.reset();
      actions_.set_wheels(0, 0);
    }
    const auto& [left, centre, right] = senses.bump;
    const int flags = (left ? 1 : 0) | (centre ? 2 : 0) | (right ? 4 : 0) | (senses.cliff ? 8 : 0) |
                      (senses.wheel_drop ? 16 : 0);
    std::string fields =
        fmt::format("ODO,{},{},{},{},12000", static_cast<std::uint32_t>(senses.ClockMs()),
                    static_cast<std::int32_t>(senses.left_ticks),
                    static_cast<std::int32_t>(senses.right_ticks), flags);
    if (senses.has_gyro) {
      fields += fmt::format(",{}", std::lround(100 * ToDegrees(WrapAngle(senses.heading_rad))));
    }
    return text::MakeLine(fields);
  }

 private:
  BaseActions actions_;
  Framer framer_{&text::JudgeLine};
  std::optional<Time> commanded_;
};

}  // namespace

std::unique_ptr<Firmware> MakeTextFirmware(BaseActions actions) {
  return std::make_unique<TextFirmware>(std::move(actions));
}

}  // namespace skopos::hw
