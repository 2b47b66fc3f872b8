#pragma once

#include <cstdint>
#include <string_view>

// The container MCAP, version 0. A record is an opcode, a 64-bit length and that many bytes.
namespace skopos::recording::mcap {

inline constexpr std::string_view kMagic = "\x89MCAP0\r\n";
inline constexpr std::uint64_t kPrefixBytes = 9;
inline constexpr std::uint64_t kFooterBytes = kPrefixBytes + 20;
inline constexpr std::uint64_t kMessageHeadBytes = 22;  // Channel, sequence and two times.

enum class Op : std::uint8_t {
  kInvalid = 0x00,
  kHeader = 0x01,
  kFooter = 0x02,
  kSchema = 0x03,
  kChannel = 0x04,
  kMessage = 0x05,
  kChunk = 0x06,
  kMessageIndex = 0x07,
  kChunkIndex = 0x08,
  kAttachment = 0x09,
  kStatistics = 0x0B,
  kSummaryOffset = 0x0E,
  kDataEnd = 0x0F,
};

}  // namespace skopos::recording::mcap
