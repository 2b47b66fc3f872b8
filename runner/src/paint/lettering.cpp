#include "paint/lettering.hpp"

#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>

#include <bit>
#include <cstdlib>
#include <opencv2/imgproc.hpp>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/opencv.hpp"
#include "skopos/runner/detail/painting.hpp"

namespace skopos::runner {
namespace {

constexpr double kHersheyHeightPx = 32;

class Font {
 public:
  Font() {
    const std::optional<std::filesystem::path> file = FindFont();
    if (!file) return;
    bytes_ = detail::ReadBytes(*file, 64 * detail::kMegabyte);
    const auto* data = reinterpret_cast<const unsigned char*>(bytes_.data());
    is_loaded_ = stbtt_InitFont(&info_, data, 0) != 0;
  }

  // Null if there is none.
  static const stbtt_fontinfo* Get() {
    static const Font kFont;
    return kFont.is_loaded_ ? &kFont.info_ : nullptr;
  }

 private:
  std::string bytes_;
  stbtt_fontinfo info_{};
  bool is_loaded_ = false;
};

std::vector<int> CodePoints(std::string_view text) {
  std::vector<int> codes;
  for (const unsigned char byte : text) {
    const int leading = std::countl_one(byte);
    if (leading == 1 && !codes.empty()) {
      codes.back() = ((codes.back() & 0x7FFF) << 6) | (byte & 0x3F);
    } else {
      codes.push_back(byte < ' ' ? ' ' : byte & (0x7F >> leading));
    }
  }
  return codes;
}

float Advance(const stbtt_fontinfo& font, int code) {
  int advance = 0;
  stbtt_GetCodepointHMetrics(&font, code, &advance, nullptr);
  return static_cast<float>(advance);
}

}  // namespace

std::optional<std::filesystem::path> FindFont(bool bold) {
  const char* own = std::getenv("SKOPOS_FONT");
  std::error_code unreadable;
  if (own != nullptr && *own != '\0') {
    std::string start(4, ' ');
    std::ifstream(own, std::ios::binary).read(start.data(), 4);
    if (start == std::string_view("\0\1\0\0", 4) || start == "true" || start == "OTTO") return own;
    Warn(fmt::format("SKOPOS_FONT: {} is no TrueType font, so the usual one is used", own));
  }
  for (const char* folder : {"truetype/dejavu", "dejavu-sans-fonts", "dejavu", "TTF", "truetype"}) {
    std::filesystem::path file =
        fmt::format("/usr/share/fonts/{}/DejaVuSans{}.ttf", folder, bold ? "-Bold" : "");
    if (std::filesystem::is_regular_file(file, unreadable)) return file;
  }
  return std::nullopt;
}

float WidthOf(std::string_view text, float height_px) {
  const stbtt_fontinfo* font = Font::Get();
  if (font == nullptr) return 0.56F * height_px * static_cast<float>(text.size());
  float width = 0;
  for (const int code : CodePoints(text)) width += Advance(*font, code);
  return width * stbtt_ScaleForPixelHeight(font, height_px);
}

void Letter(std::string_view text, const Eigen::Vector2f& corner, float height_px, Rgb colour,
            ColourImage& image) {
  const int baseline = static_cast<int>(corner.y() + 0.8F * height_px);
  const stbtt_fontinfo* font = Font::Get();
  if (font == nullptr) {
    cv::Mat canvas = AsMat(image);
    cv::putText(canvas, std::string(text), {static_cast<int>(corner.x()), baseline},
                cv::FONT_HERSHEY_SIMPLEX, height_px / kHersheyHeightPx,
                cv::Vec3d(colour.r, colour.g, colour.b), 1, cv::LINE_AA);
    return;
  }
  const float scale = stbtt_ScaleForPixelHeight(font, height_px);
  float pen = corner.x();
  for (const int code : CodePoints(text)) {
    if (pen > static_cast<float>(image.width())) break;
    const float whole = std::floor(pen);
    int width = 0;
    int height = 0;
    int left = 0;
    int top = 0;
    unsigned char* ink = stbtt_GetCodepointBitmapSubpixel(font, scale, scale, pen - whole, 0, code,
                                                          &width, &height, &left, &top);
    for (int i = 0; ink != nullptr && i < width * height; ++i) {
      const int x = static_cast<int>(whole) + left + i % width;
      const int y = baseline + top + i / width;
      if (!image.Contains(x, y)) continue;
      image(x, y) = Blend(image(x, y), colour, static_cast<float>(ink[i]) / 255);
    }
    stbtt_FreeBitmap(ink, nullptr);
    pen += scale * Advance(*font, code);
  }
}

}  // namespace skopos::runner
