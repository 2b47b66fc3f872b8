#include "protocols/framer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace skopos::hw {

std::string Bytes(std::initializer_list<int> values) {
  std::string bytes;
  for (const int value : values) bytes.push_back(static_cast<char>(value));
  return bytes;
}

int Xor(std::string_view bytes) {
  int sum = 0;
  for (const unsigned char byte : bytes) sum ^= byte;
  return sum;
}

int ToMillimetres(double metres, int limit) {
  if (std::isnan(metres)) return 0;
  return static_cast<int>(std::lround(std::clamp<double>(1000 * metres, -limit, limit)));
}

std::vector<std::string> Framer::Add(std::string_view bytes) {
  has_had_bytes_ = has_had_bytes_ || !bytes.empty();
  waiting_ += bytes;
  std::vector<std::string> frames;
  std::string_view rest = waiting_;
  while (!rest.empty()) {
    const Verdict verdict = judge_(rest);
    if (verdict.kind == Verdict::Kind::kIncomplete) break;
    if (verdict.kind == Verdict::Kind::kFrame) {
      frames.emplace_back(rest.substr(0, verdict.size));
      rest.remove_prefix(verdict.size);
      is_in_step_ = true;
    } else {
      if (std::exchange(is_in_step_, false)) ++corrupt_;
      rest.remove_prefix(1);
    }
  }
  waiting_.erase(0, waiting_.size() - rest.size());
  return frames;
}

}  // namespace skopos::hw
