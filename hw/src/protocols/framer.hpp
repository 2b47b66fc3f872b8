#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

// What the three serial protocols share. Bytes are held in strings.
namespace skopos::hw {

std::string Bytes(std::initializer_list<int> values);  // Each modulo 256.

inline int Byte(std::string_view bytes, std::size_t at) {
  return static_cast<unsigned char>(bytes[at]);
}

inline int Signed16(int word) { return static_cast<std::int16_t>(word); }

int Xor(std::string_view bytes);

// Rounded once, and kept within the limit either way.
int ToMillimetres(double metres, int limit);

// What the start of a stream holds.
struct Verdict {
  enum class Kind { kIncomplete, kInvalid, kFrame };

  Kind kind;
  std::size_t size = 0;
};

// Cuts a stream into valid frames. After an invalid start it looks again one byte further on, so a
// frame that a damaged one had swallowed is still found.
class Framer {
 public:
  using Judge = Verdict (*)(std::string_view bytes);  // Is given at least one byte.

  explicit Framer(Judge judge) : judge_(judge) {}

  std::vector<std::string> Add(std::string_view bytes);

  bool has_had_bytes() const { return has_had_bytes_; }
  std::int64_t corrupt() const { return corrupt_; }  // Runs of bad bytes since the first frame.

 private:
  Judge judge_;
  std::string waiting_;
  bool has_had_bytes_ = false;
  bool is_in_step_ = false;
  std::int64_t corrupt_ = 0;
};

}  // namespace skopos::hw
