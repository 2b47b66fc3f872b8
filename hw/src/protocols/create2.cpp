#include "protocols/create2.hpp"

#include <numeric>

namespace skopos::hw::create2 {
namespace {

constexpr int kFirstId = 7;
constexpr int kLastId = 58;

// Of packets 7 to 58.
constexpr std::string_view kSizes =
    "1111111111"
    "1122122122"
    "2222212111"
    "1122222212"
    "2222211222"
    "21";

}  // namespace

std::vector<int> MembersOf(int id) {
  static const std::map<int, std::pair<int, int>> kGroups = {
      {0, {7, 26}}, {1, {7, 16}},   {2, {17, 20}},   {3, {21, 26}},   {4, {27, 34}},  {5, {35, 42}},
      {6, {7, 42}}, {100, {7, 58}}, {101, {43, 58}}, {106, {46, 51}}, {107, {54, 58}}};
  if (id >= kFirstId && id <= kLastId) return {id};
  const auto group = kGroups.find(id);
  if (group == kGroups.end()) return {};
  const auto [first, last] = group->second;
  std::vector<int> members(last - first + 1);
  std::iota(members.begin(), members.end(), first);
  return members;
}

int SizeOf(int single_id) { return kSizes[single_id - kFirstId] - '0'; }

int Sum(std::string_view bytes) {
  int sum = 0;
  for (const unsigned char byte : bytes) sum += byte;
  return sum % 256;
}

Verdict JudgeStream(std::string_view bytes) {
  if (Byte(bytes, 0) != kHeader) return {Verdict::Kind::kInvalid};
  if (bytes.size() < 2) return {Verdict::Kind::kIncomplete};
  // Going by the packets shows up a false length long before all its bytes have come.
  const std::size_t end = 2 + Byte(bytes, 1);
  std::size_t at = 2;
  while (at < end) {
    if (at >= bytes.size()) return {Verdict::Kind::kIncomplete};
    const std::vector<int> members = MembersOf(Byte(bytes, at++));
    if (members.empty()) return {Verdict::Kind::kInvalid};
    for (const int member : members) at += SizeOf(member);
  }
  if (at != end || end == 2) return {Verdict::Kind::kInvalid};
  if (bytes.size() <= end) return {Verdict::Kind::kIncomplete};
  if (Sum(bytes.substr(0, end + 1)) != 0) return {Verdict::Kind::kInvalid};
  return {Verdict::Kind::kFrame, end + 1};
}

std::map<int, int> DecodeStream(std::string_view frame) {
  std::map<int, int> packets;
  for (std::size_t at = 2; at + 1 < frame.size();) {
    for (const int member : MembersOf(Byte(frame, at++))) {
      packets[member] = SizeOf(member) == 1 ? Byte(frame, at) : Word(frame, at);
      at += SizeOf(member);
    }
  }
  return packets;
}

std::string EncodeWheels(double left_m_per_s, double right_m_per_s) {
  const int left = ToMillimetres(left_m_per_s, kTopSpeedMmPerS);
  const int right = ToMillimetres(right_m_per_s, kTopSpeedMmPerS);
  return Bytes({kDriveDirect, right >> 8, right, left >> 8, left});
}

std::string EncodeStreamRequest(std::initializer_list<int> ids) {
  return Bytes({kStream, static_cast<int>(ids.size())}) + Bytes(ids);
}

}  // namespace skopos::hw::create2
