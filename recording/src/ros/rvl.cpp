#include "ros/rvl.hpp"

#include "bags/bytes.hpp"
#include "ros/images.hpp"

namespace skopos::recording::ros {
namespace {

// Each nibble, from the top of a word down, has the next three bits and says whether more follow.
class NumberReader {
 public:
  explicit NumberReader(std::string_view bytes) : bytes_(bytes) {}

  std::uint32_t Next() {
    std::uint32_t number = 0;
    for (int shift = 0; shift < 30; shift += 3) {
      if (bits_left_ == 0) {
        word_ = bytes_.Get<std::uint32_t>();
        bits_left_ = 32;
      }
      bits_left_ -= 4;
      const std::uint32_t nibble = word_ >> bits_left_;
      number |= (nibble & 7) << shift;
      if ((nibble & 8) == 0) return number;
    }
    throw InputError("its RVL data holds an endless number");
  }

 private:
  ByteReader bytes_;
  std::uint32_t word_ = 0;
  int bits_left_ = 0;
};

}  // namespace

Image<std::uint16_t> DecodeRvl(std::string_view bytes) {
  ByteReader head(bytes);
  const auto width = head.Get<std::uint32_t>();
  Image<std::uint16_t> image = NewImage<std::uint16_t>(width, head.Get<std::uint32_t>());
  NumberReader numbers(head.rest());
  std::uint32_t value = 0;
  for (std::span<std::uint16_t> rest = image.pixels(); !rest.empty();) {
    const std::size_t blanks = numbers.Next();
    const std::size_t readings = numbers.Next();
    if (blanks + readings > rest.size()) throw InputError("its RVL data runs past the image");
    for (std::uint16_t& pixel : rest.subspan(blanks, readings)) {
      const std::uint32_t step = numbers.Next();  // Its lowest bit is the sign.
      value += (step & 1) != 0 ? ~(step >> 1) : step >> 1;
      pixel = static_cast<std::uint16_t>(value);
    }
    rest = rest.subspan(blanks + readings);
  }
  return image;
}

}  // namespace skopos::recording::ros
