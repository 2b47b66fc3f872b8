#include "protocols/text.hpp"

#include <charconv>

#include "skopos/core/detail/text.hpp"

namespace skopos::hw::text {
namespace {

constexpr std::size_t kLongestLine = 120;
constexpr int kTopSpeedMmPerS = 32767;

// As Arduino's print(sum, HEX) leaves out a leading zero, one digit will do.
bool HasItsSum(std::string_view sentence) {
  const std::size_t star = sentence.find('*');
  if (star == std::string_view::npos) return false;
  const std::string digits(sentence.substr(star + 1));
  int sum = -1;
  const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), sum, 16).ptr;
  return end == digits.data() + digits.size() && sum == Xor(sentence.substr(1, star - 1));
}

}  // namespace

std::string MakeLine(std::string_view fields) {
  return fmt::format("${}*{:02X}\n", fields, Xor(fields));
}

Verdict JudgeLine(std::string_view bytes) {
  if (bytes[0] == '\r' || bytes[0] == '\n') return {Verdict::Kind::kFrame, 1};
  if (bytes[0] != '$' && bytes[0] != '#') return {Verdict::Kind::kInvalid};
  const std::size_t end = bytes.substr(0, kLongestLine + 1).find_first_of("\r\n$", 1);
  if (end == std::string_view::npos) {
    return {bytes.size() > kLongestLine ? Verdict::Kind::kInvalid : Verdict::Kind::kIncomplete};
  }
  if (bytes[0] == '$' && !HasItsSum(bytes.substr(0, end))) return {Verdict::Kind::kInvalid};
  return {Verdict::Kind::kFrame, end};
}

std::vector<std::string> FieldsOf(std::string_view frame) {
  if (frame[0] != '$') return {};
  std::vector<std::string> fields = detail::Split(frame.substr(1, frame.find('*') - 1), ',');
  for (std::string& field : fields) field = std::string(detail::Trim(field));
  return fields;
}

std::optional<Feedback> DecodeFeedback(std::vector<std::string> fields) {
  enum Field { kName, kClock, kLeft, kRight, kFlags, kBattery, kHeading, kCount };
  fields.resize(kCount);
  if (fields[kName] != "ODO") return std::nullopt;
  std::array<std::optional<std::int64_t>, kCount> numbers;
  for (int field = kClock; field < kCount; ++field) {
    numbers[field] = detail::ParseInteger(fields[field]);
    if (!numbers[field] && (field <= kRight || !fields[field].empty())) return std::nullopt;
  }

  const auto flag = [flags = numbers[kFlags].value_or(0)](int bit) { return (flags & bit) != 0; };
  Feedback feedback{.reading = {.left_ticks = *numbers[kLeft],
                                .right_ticks = *numbers[kRight],
                                .bump = {.left = flag(1), .centre = flag(2), .right = flag(4)},
                                .status = {.cliff = flag(8), .wheel_drop = flag(16)}},
                    .clock_ms = *numbers[kClock] & 0xFFFFFFFF};
  if (const auto& mv = numbers[kBattery]) {
    feedback.reading.status.battery_v = static_cast<double>(*mv) / 1000;
  }
  if (const auto& centidegrees = numbers[kHeading]) {
    feedback.reading.heading_rad = ToRadians(static_cast<double>(*centidegrees) / 100);
  }
  return feedback;
}

std::string EncodeWheels(double left_m_per_s, double right_m_per_s) {
  return MakeLine(fmt::format("VEL,{},{}", ToMillimetres(left_m_per_s, kTopSpeedMmPerS),
                              ToMillimetres(right_m_per_s, kTopSpeedMmPerS)));
}

}  // namespace skopos::hw::text
