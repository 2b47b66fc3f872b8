#pragma once

#include <optional>

#include "protocols/framer.hpp"
#include "skopos/core/drivers.hpp"

// Yujin's serial protocol. A frame is AA 55, a length, blocks of `id size data`, and an XOR.
namespace skopos::hw::kobuki {

inline constexpr int kBaseControl = 0x01;
inline constexpr int kRequestExtra = 0x09;

inline constexpr int kBasic = 0x01;
inline constexpr int kHeading = 0x04;
inline constexpr int kFirmware = 0x0B;

inline constexpr double kHalfTrackM = 0.115;

struct Block {
  int id;
  std::string_view data;
};

inline int Word(std::string_view data, std::size_t at) {
  return Byte(data, at) | Byte(data, at + 1) << 8;
}

std::string Words(std::initializer_list<std::int64_t> values);  // Each modulo 65536.
std::string MakeBlock(int id, std::string_view data);
std::string MakeFrame(std::string_view blocks);

// Checks the sum, and that the blocks fill the frame exactly.
Verdict JudgeFrame(std::string_view bytes);
std::vector<Block> BlocksOf(std::string_view frame);  // Empty if they do not.

// Also checks the sizes of the blocks that feedback is known to have.
Verdict JudgeFeedback(std::string_view bytes);

struct Feedback {
  BaseReading reading;                         // Without its clock.
  int clock_ms = 0;                            // 16 bits.
  std::optional<std::array<int, 3>> firmware;  // Major, minor, patch.
};

Feedback DecodeFeedback(std::string_view frame);

std::string EncodeWheels(double left_m_per_s, double right_m_per_s);
std::string EncodeVersionRequest();

}  // namespace skopos::hw::kobuki
