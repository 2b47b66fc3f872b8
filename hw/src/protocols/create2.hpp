#pragma once

#include <map>

#include "protocols/framer.hpp"

// iRobot's Open Interface. A command is an opcode and its data, unframed. A stream frame is 19, a
// length, packets of `id data`, and a byte that makes the sum 0.
namespace skopos::hw::create2 {

inline constexpr int kReset = 7;
inline constexpr int kStart = 128;
inline constexpr int kSafe = 131;
inline constexpr int kFull = 132;
inline constexpr int kDrive = 137;
inline constexpr int kSensors = 142;
inline constexpr int kDriveDirect = 145;
inline constexpr int kStream = 148;
inline constexpr int kQueryList = 149;
inline constexpr int kPauseResume = 150;
inline constexpr int kStop = 173;

inline constexpr int kBumpsAndDrops = 7;
inline constexpr int kFirstCliff = 9;
inline constexpr int kLastCliff = 12;
inline constexpr int kVoltage = 22;
inline constexpr int kCharger = 34;
inline constexpr int kMode = 35;
inline constexpr int kAskedRight = 41;
inline constexpr int kAskedLeft = 42;
inline constexpr int kLeftCount = 43;
inline constexpr int kRightCount = 44;

inline constexpr int kHeader = 19;
inline constexpr int kTopSpeedMmPerS = 500;

inline int Word(std::string_view data, std::size_t at) {
  return Byte(data, at) << 8 | Byte(data, at + 1);
}

// The single packets that an id stands for: itself, a group's members, or none if it is unknown.
std::vector<int> MembersOf(int id);
int SizeOf(int single_id);

int Sum(std::string_view bytes);  // Modulo 256.

// Checks the sum, and that known packets fill the frame exactly.
Verdict JudgeStream(std::string_view bytes);

// Each packet's value, unsigned, by its id.
std::map<int, int> DecodeStream(std::string_view frame);

std::string EncodeWheels(double left_m_per_s, double right_m_per_s);
std::string EncodeStreamRequest(std::initializer_list<int> ids);

}  // namespace skopos::hw::create2
