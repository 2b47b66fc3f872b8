#pragma once

#include <optional>

#include "protocols/framer.hpp"
#include "skopos/core/drivers.hpp"

// The protocol for home-made bases, of lines `$NAME,FIELD,...*XOR`. See docs/emulators.md.
namespace skopos::hw::text {

inline constexpr int kBits = 32;  // Of the counters and the clock.

std::string MakeLine(std::string_view fields);

// A frame is one sentence, one comment, or one character of a line's end.
Verdict JudgeLine(std::string_view bytes);

// The name and the fields of a sentence; none for any other frame.
std::vector<std::string> FieldsOf(std::string_view frame);

struct Feedback {
  BaseReading reading;  // Without its clock.
  std::int64_t clock_ms = 0;
};

// Absent unless they are those of a well-formed ODO.
std::optional<Feedback> DecodeFeedback(std::vector<std::string> fields);

std::string EncodeWheels(double left_m_per_s, double right_m_per_s);

}  // namespace skopos::hw::text
