#include "skopos/core/detail/image_codecs.hpp"

#include <fmt/format.h>
#include <png.h>
#include <turbojpeg.h>

#include <bit>
#include <cstring>
#include <memory>
#include <stdexcept>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/error.hpp"

namespace skopos::detail {
namespace {

static_assert(sizeof(Rgb) == 3);
static_assert(std::endian::native == std::endian::little, "16-bit PNG samples are swapped");

constexpr std::size_t kMaxFileBytes = 512 * kMegabyte;

bool IsPng(std::string_view bytes) { return bytes.starts_with("\x89PNG"); }
bool IsJpeg(std::string_view bytes) { return bytes.starts_with("\xFF\xD8"); }

[[noreturn]] void Refuse(std::string_view name, std::string_view cause) {
  throw InputError(fmt::format("{} is not a usable image: {}", name, cause));
}

template <class Pixel>
Image<Pixel> Allocate(std::int64_t width, std::int64_t height, std::string_view name) {
  if (std::min(width, height) < 1 || std::max(width, height) > kMaxImageSide) {
    Refuse(name,
           fmt::format("it is {}x{}, and the limit is {} a side", width, height, kMaxImageSide));
  }
  return {static_cast<int>(width), static_cast<int>(height)};
}

// libpng wants its error handler not to return. Its C frames hold nothing to release, and Linux
// builds them with unwind tables, so an exception serves.
class PngReader {
 public:
  PngReader(std::string_view bytes, std::string_view name)
      : rest_(bytes),
        name_(name),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, &OnError, &OnWarning)),
        info_(png_create_info_struct(png_)) {
    png_set_read_fn(png_, this, &OnRead);
  }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

  ColourImage ReadColour() {
    png_read_info(png_, info_);
    png_set_expand(png_);
    png_set_scale_16(png_);
    png_set_strip_alpha(png_);
    png_set_gray_to_rgb(png_);
    return ReadPixels<Rgb>();
  }

  Image<std::uint16_t> ReadGrey16() {
    png_read_info(png_, info_);
    if (png_get_bit_depth(png_, info_) != 16 ||
        png_get_color_type(png_, info_) != PNG_COLOR_TYPE_GRAY) {
      Refuse(name_, fmt::format("depth needs one channel of 16 bits, and it has {} of {}",
                                png_get_channels(png_, info_), png_get_bit_depth(png_, info_)));
    }
    png_set_swap(png_);
    return ReadPixels<std::uint16_t>();
  }

 private:
  template <class Pixel>
  Image<Pixel> ReadPixels() {
    auto image =
        Allocate<Pixel>(png_get_image_width(png_, info_), png_get_image_height(png_, info_), name_);
    const int passes = png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    for (int row = 0; row < passes * image.height(); ++row) {
      png_read_row(png_, reinterpret_cast<png_bytep>(image.row(row % image.height())), nullptr);
    }
    return image;
  }

  static void OnRead(png_structp png, png_bytep out, std::size_t size) {
    auto& self = *static_cast<PngReader*>(png_get_io_ptr(png));
    if (size > self.rest_.size()) Refuse(self.name_, "it is cut short");
    std::memcpy(out, self.rest_.data(), size);
    self.rest_.remove_prefix(size);
  }
  static void OnError(png_structp png, const char* cause) {
    Refuse(static_cast<PngReader*>(png_get_error_ptr(png))->name_, cause);
  }
  static void OnWarning(png_structp /*png*/, const char* /*cause*/) {}

  std::string_view rest_;
  std::string_view name_;
  png_structp png_;
  png_infop info_;
};

template <class Pixel>
std::string WritePng(const Image<Pixel>& image, png_uint_32 format) {
  png_image png{.version = PNG_IMAGE_VERSION,
                .width = static_cast<png_uint_32>(image.width()),
                .height = static_cast<png_uint_32>(image.height()),
                .format = format,
                .flags = PNG_IMAGE_FLAG_FAST};
  png_alloc_size_t size = image.pixels().size_bytes() * 9 / 8 + 16 * png.height + 4096;
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&png, bytes.data(), &size, 0, image.row(0), 0, nullptr) == 0) {
    throw std::runtime_error(fmt::format("cannot encode a PNG image: {}", png.message));
  }
  bytes.resize(size);
  return bytes;
}

using JpegCodec = std::unique_ptr<void, int (*)(tjhandle)>;

ColourImage DecodeJpeg(std::string_view bytes, std::string_view name) {
  const JpegCodec codec(tjInitDecompress(), &tjDestroy);
  const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
  int width = 0;
  int height = 0;
  int sampling = 0;
  int space = 0;
  if (tjDecompressHeader3(codec.get(), data, bytes.size(), &width, &height, &sampling, &space) !=
      0) {
    Refuse(name, tjGetErrorStr2(codec.get()));
  }
  auto image = Allocate<Rgb>(width, height, name);
  if (tjDecompress2(codec.get(), data, bytes.size(), &image(0, 0).r, width, 0, height, TJPF_RGB,
                    TJFLAG_LIMITSCANS) != 0) {
    // Many cameras pad their files, which loses nothing; every other warning means lost pixels.
    const std::string_view cause = tjGetErrorStr2(codec.get());
    if (cause.find("extraneous bytes") == std::string_view::npos) Refuse(name, cause);
  }
  return image;
}

}  // namespace

ColourImage DecodeColour(std::string_view bytes, std::string_view name) {
  if (IsPng(bytes)) return PngReader(bytes, name).ReadColour();
  if (IsJpeg(bytes)) return DecodeJpeg(bytes, name);
  Refuse(name, "it is neither PNG nor JPEG");
}

ColourImage LoadColour(const std::filesystem::path& file) {
  return DecodeColour(ReadBytes(file, kMaxFileBytes), file.string());
}

Image<std::uint16_t> DecodeGrey16(std::string_view bytes, std::string_view name) {
  if (!IsPng(bytes)) Refuse(name, "depth must be a 16-bit PNG");
  return PngReader(bytes, name).ReadGrey16();
}

Image<std::uint16_t> LoadGrey16(const std::filesystem::path& file) {
  return DecodeGrey16(ReadBytes(file, kMaxFileBytes), file.string());
}

std::string EncodePng(const ColourImage& image) { return WritePng(image, PNG_FORMAT_RGB); }
std::string EncodePng(const Image<std::uint8_t>& image) { return WritePng(image, PNG_FORMAT_GRAY); }
std::string EncodePng(const Image<std::uint16_t>& image) {
  return WritePng(image, PNG_FORMAT_LINEAR_Y);
}

std::string EncodeJpeg(const ColourImage& image, int quality) {
  const JpegCodec codec(tjInitCompress(), &tjDestroy);
  unsigned long size = tjBufSize(image.width(), image.height(), TJSAMP_444);
  std::string bytes(size, '\0');
  auto* out = reinterpret_cast<unsigned char*>(bytes.data());
  if (tjCompress2(codec.get(), &image(0, 0).r, image.width(), 0, image.height(), TJPF_RGB, &out,
                  &size, TJSAMP_444, quality, TJFLAG_NOREALLOC) != 0) {
    throw std::runtime_error(
        fmt::format("cannot encode a JPEG image: {}", tjGetErrorStr2(codec.get())));
  }
  return bytes.substr(0, size);
}

}  // namespace skopos::detail
