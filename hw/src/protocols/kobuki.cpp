#include "protocols/kobuki.hpp"

#include <algorithm>
#include <cmath>

namespace skopos::hw::kobuki {
namespace {

constexpr int kLargest = 32767;
constexpr int kTopSpeedMmPerS = 700;

bool HasItsSize(const Block& block) {
  static const std::map<int, std::size_t> kSizes = {
      {kBasic, 15}, {0x03, 3}, {kHeading, 7}, {0x05, 6}, {0x10, 16}, {0x13, 12}, {0x15, 13}};
  const auto known = kSizes.find(block.id);
  return known == kSizes.end() || known->second == block.data.size();
}

void DecodeBasic(std::string_view data, Feedback& feedback) {
  BaseReading& reading = feedback.reading;
  feedback.clock_ms = Word(data, 0);
  const int bumper = Byte(data, 2);
  reading.bump = {
      .left = (bumper & 4) != 0, .centre = (bumper & 2) != 0, .right = (bumper & 1) != 0};
  reading.status = {.cliff = (Byte(data, 4) & 7) != 0,
                    .wheel_drop = (Byte(data, 3) & 3) != 0,
                    .battery_v = Byte(data, 13) / 10.0};
  reading.left_ticks = Word(data, 5);
  reading.right_ticks = Word(data, 7);
}

// Before 1.1.2 it is one of a few codes.
std::optional<std::array<int, 3>> DecodeVersion(std::string_view data) {
  if (data.size() == 4) return std::array{Byte(data, 2), Byte(data, 1), Byte(data, 0)};
  if (data.size() != 2) return std::nullopt;
  const int code = Word(data, 0);
  return code == 123 ? std::array{1, 0, 0} : std::array{1, 1, code % 10};
}

}  // namespace

std::string Words(std::initializer_list<std::int64_t> values) {
  std::string bytes;
  for (const std::int64_t value : values) {
    bytes += Bytes({static_cast<int>(value & 0xFF), static_cast<int>(value >> 8 & 0xFF)});
  }
  return bytes;
}

std::string MakeBlock(int id, std::string_view data) {
  return Bytes({id, static_cast<int>(data.size())}).append(data);
}

std::string MakeFrame(std::string_view blocks) {
  const int length = static_cast<int>(blocks.size());
  return Bytes({0xAA, 0x55, length}).append(blocks) + Bytes({length ^ Xor(blocks)});
}

std::vector<Block> BlocksOf(std::string_view frame) {
  std::vector<Block> blocks;
  std::string_view rest = frame.substr(3, frame.size() - 4);
  while (!rest.empty()) {
    if (rest.size() < 2 || std::ssize(rest) < 2 + Byte(rest, 1)) return {};
    blocks.push_back({Byte(rest, 0), rest.substr(2, Byte(rest, 1))});
    rest.remove_prefix(2 + Byte(rest, 1));
  }
  return blocks;
}

Verdict JudgeFrame(std::string_view bytes) {
  if (Byte(bytes, 0) != 0xAA || (bytes.size() > 1 && Byte(bytes, 1) != 0x55)) {
    return {Verdict::Kind::kInvalid};
  }
  if (bytes.size() < 3 || std::ssize(bytes) < 4 + Byte(bytes, 2))
    return {Verdict::Kind::kIncomplete};
  const std::string_view frame = bytes.substr(0, 4 + Byte(bytes, 2));
  if (Xor(frame.substr(2)) != 0 || BlocksOf(frame).empty()) return {Verdict::Kind::kInvalid};
  return {Verdict::Kind::kFrame, frame.size()};
}

Verdict JudgeFeedback(std::string_view bytes) {
  const Verdict verdict = JudgeFrame(bytes);
  if (verdict.kind != Verdict::Kind::kFrame) return verdict;
  const std::vector<Block> blocks = BlocksOf(bytes.substr(0, verdict.size));
  const bool is_valid = std::ranges::all_of(blocks, HasItsSize) &&
                        std::ranges::count(blocks, kBasic, &Block::id) == 1;
  return is_valid ? verdict : Verdict{Verdict::Kind::kInvalid};
}

Feedback DecodeFeedback(std::string_view frame) {
  Feedback feedback;
  for (const auto& [id, data] : BlocksOf(frame)) {
    if (id == kBasic) DecodeBasic(data, feedback);
    if (id == kHeading) feedback.reading.heading_rad = ToRadians(Signed16(Word(data, 0)) / 100.0);
    if (id == kFirmware) feedback.firmware = DecodeVersion(data);
  }
  return feedback;
}

// The base takes the outer wheel's speed and a radius, where 0 means straight and 1 on the spot.
std::string EncodeWheels(double left_m_per_s, double right_m_per_s) {
  const double forward = (left_m_per_s + right_m_per_s) / 2;
  const double turning = (right_m_per_s - left_m_per_s) / 2;
  double speed = forward;
  int radius = 0;
  if (std::abs(forward) * kHalfTrackM * 1000 < std::abs(turning) * kLargest) {
    radius = ToMillimetres(kHalfTrackM * forward / turning, kLargest);
    speed = radius > 0 ? right_m_per_s : left_m_per_s;
    if (std::abs(radius) <= 1) {
      radius = 1;
      speed = turning;
    }
  }
  const int mm_per_s = ToMillimetres(speed, kTopSpeedMmPerS);
  return MakeFrame(MakeBlock(kBaseControl, Words({mm_per_s, mm_per_s == 0 ? 0 : radius})));
}

std::string EncodeVersionRequest() { return MakeFrame(MakeBlock(kRequestExtra, Words({0x0B}))); }

}  // namespace skopos::hw::kobuki
