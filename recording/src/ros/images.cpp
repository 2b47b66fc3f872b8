#include "ros/images.hpp"

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "pixels.hpp"
#include "ros/rvl.hpp"
#include "ros/sensor_messages.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/opencv.hpp"

namespace skopos::recording::ros {
namespace {

constexpr int kAsItIs = -1;

struct ColourEncoding {
  std::string_view name;  // Without its number of bits.
  int channels;
  int conversion;
};

// OpenCV names a Bayer pattern by the second row's second and third pixels, and ROS by the first.
constexpr ColourEncoding kColourEncodings[] = {
    {"rgb", 3, kAsItIs},
    {"bgr", 3, cv::COLOR_BGR2RGB},
    {"rgba", 4, cv::COLOR_RGBA2RGB},
    {"bgra", 4, cv::COLOR_BGRA2RGB},
    {"mono", 1, cv::COLOR_GRAY2RGB},
    {"bayer_rggb", 1, cv::COLOR_BayerBG2RGB},
    {"bayer_bggr", 1, cv::COLOR_BayerRG2RGB},
    {"bayer_gbrg", 1, cv::COLOR_BayerGR2RGB},
    {"bayer_grbg", 1, cv::COLOR_BayerGB2RGB},
    {"uyvy", 2, cv::COLOR_YUV2RGB_UYVY},
    {"yuyv", 2, cv::COLOR_YUV2RGB_YUYV},
};

constexpr std::pair<std::string_view, std::string_view> kAliases[] = {
    {"8uc1", "mono8"}, {"8uc3", "bgr8"},    {"8uc4", "bgra8"},        {"uyvy", "uyvy8"},
    {"yuyv", "yuyv8"}, {"yuv422", "uyvy8"}, {"yuv422_yuy2", "yuyv8"},
};

// With the bytes of each channel.
std::pair<const ColourEncoding*, int> FindColourEncoding(std::string_view name) {
  for (const auto& [alias, meaning] : kAliases) {
    if (name == alias) name = meaning;
  }
  for (const ColourEncoding& encoding : kColourEncodings) {
    if (!name.starts_with(encoding.name)) continue;
    const std::string_view bits = name.substr(encoding.name.size());
    if (bits == "8" || bits == "16") return {&encoding, bits == "8" ? 1 : 2};
  }
  return {nullptr, 0};
}

// Checked before anything is allocated.
void CheckRows(const ImageMessage& image, std::size_t pixel_bytes) {
  if (image.step >= image.width * pixel_bytes &&
      image.data.size() >= std::uint64_t{image.step} * image.height) {
    return;
  }
  throw InputError(fmt::format("{} bytes in rows of {} cannot be an image of {}x{} in {}",
                               image.data.size(), image.step, image.width, image.height,
                               detail::Quote(image.encoding)));
}

void Convert(const cv::Mat& source, const ColourEncoding& encoding, ColourImage& image) {
  const bool is_bayer = encoding.name.starts_with("bayer");
  if ((encoding.channels == 2 && image.width() % 2 != 0) ||
      (is_bayer && std::min(image.width(), image.height()) < 3)) {
    throw InputError(
        fmt::format("a {} image cannot be {}x{}", encoding.name, image.width(), image.height()));
  }
  cv::Mat target = AsMat(image);
  if (encoding.conversion == kAsItIs) return source.copyTo(target);
  cv::cvtColor(source, target, encoding.conversion);
}

ColourImage DecodeRawColour(const ImageMessage& message) {
  const auto [encoding, channel_bytes] = FindColourEncoding(detail::ToLower(message.encoding));
  if (encoding == nullptr) {
    throw InputError(fmt::format(
        "the encoding {} is not supported for colour, only rgb, bgr, mono, Bayer and yuv422",
        detail::Quote(message.encoding)));
  }
  const int pixel_bytes = encoding->channels * channel_bytes;
  CheckRows(message, pixel_bytes);
  ColourImage image = NewImage<Rgb>(message.width, message.height);
  cv::Mat source(image.height(), image.width() * encoding->channels, CV_8UC(channel_bytes),
                 const_cast<char*>(message.data.data()), message.step);
  if (channel_bytes == 2) cv::extractChannel(cv::Mat(source), source, message.is_bigendian ? 0 : 1);
  Convert(source.reshape(encoding->channels), *encoding, image);
  return image;
}

std::string OriginalEncoding(const CompressedImage& message) {
  const std::size_t end = message.format.find(';');
  if (end == std::string::npos) return "";
  return detail::ToLower(detail::Trim(std::string_view(message.format).substr(0, end)));
}

ColourImage DecodeCompressedColour(const CompressedImage& message) {
  ColourImage image = detail::DecodeColour(
      message.data, fmt::format("its data in the format {}", detail::Quote(message.format)));
  const ColourEncoding* original = FindColourEncoding(OriginalEncoding(message)).first;
  if (original != nullptr && original->name.starts_with("bayer") &&
      message.format.find("compressed bgr") == std::string::npos) {
    cv::Mat mosaic;
    cv::extractChannel(AsMat(image), mosaic, 0);
    Convert(mosaic, *original, image);
  } else if (message.format.find("compressed rgb") != std::string::npos) {
    // Red and blue changed places on their way through an encoder that expects blue first.
    for (Rgb& pixel : image.pixels()) std::swap(pixel.r, pixel.b);
  }
  return image;
}

template <class Pixel>
Image<Pixel> CopyRows(const ImageMessage& message) {
  CheckRows(message, sizeof(Pixel));
  Image<Pixel> image = NewImage<Pixel>(message.width, message.height);
  for (int y = 0; y < image.height(); ++y) {
    std::memcpy(image.row(y), message.data.data() + std::size_t{message.step} * y,
                image.width() * sizeof(Pixel));
  }
  if (message.is_bigendian == 0) return image;
  for (Pixel& pixel : image.pixels())
    std::ranges::reverse(std::as_writable_bytes(std::span(&pixel, 1)));
  return image;
}

DepthImage WithoutInvalid(DepthImage depth) {
  for (float& metres : depth.pixels()) metres = metres > 0 && metres < 1e6F ? metres : 0;
  return depth;
}

DepthImage DecodeRawDepth(const ImageMessage& message, double units_per_metre) {
  const std::string encoding = detail::ToLower(message.encoding);
  if (encoding == "32fc1") return WithoutInvalid(CopyRows<float>(message));
  if (encoding == "16uc1" || encoding == "mono16") {
    return ToMetres(CopyRows<std::uint16_t>(message), units_per_metre);
  }
  throw InputError(
      fmt::format("the encoding {} is not supported for depth, only 16UC1, mono16 and 32FC1",
                  detail::Quote(message.encoding)));
}

// compressedDepth puts twelve bytes before the image. They turn inverse depth into metres.
DepthImage DecodeCompressedDepth(const CompressedImage& message, double units_per_metre) {
  const std::string name = fmt::format("its data in the format {}", detail::Quote(message.format));
  if (message.format.find("compressedDepth") == std::string::npos ||
      message.data.starts_with("\x89PNG")) {
    return ToMetres(detail::DecodeGrey16(message.data, name), units_per_metre);
  }
  ByteReader reader(message.data);
  reader.Take(4);
  const auto scale = reader.Get<float>();
  const auto offset = reader.Get<float>();
  const Image<std::uint16_t> units = message.format.ends_with("rvl")
                                         ? DecodeRvl(reader.rest())
                                         : detail::DecodeGrey16(reader.rest(), name);
  if (OriginalEncoding(message) != "32fc1") return ToMetres(units, units_per_metre);
  DepthImage depth(units.width(), units.height());
  std::ranges::transform(units.pixels(), depth.pixels().begin(), [&](std::uint16_t inverse) {
    return inverse == 0 ? 0 : scale / (static_cast<float>(inverse) - offset);
  });
  return WithoutInvalid(std::move(depth));
}

bool IsCompressed(const Topic& topic) { return topic.type == CompressedImage::kName; }

}  // namespace

std::string PixelEncoding(const Topic& topic, std::string_view bytes) {
  return IsCompressed(topic)
             ? OriginalEncoding(Decode<CompressedImage>(bytes, topic.encoding))
             : detail::ToLower(Decode<ImageMessage>(bytes, topic.encoding).encoding);
}

ColourImage DecodeColour(const Topic& topic, std::string_view bytes) {
  return IsCompressed(topic)
             ? DecodeCompressedColour(Decode<CompressedImage>(bytes, topic.encoding))
             : DecodeRawColour(Decode<ImageMessage>(bytes, topic.encoding));
}

DepthImage DecodeDepth(const Topic& topic, std::string_view bytes, double units_per_metre) {
  return IsCompressed(topic)
             ? DecodeCompressedDepth(Decode<CompressedImage>(bytes, topic.encoding),
                                     units_per_metre)
             : DecodeRawDepth(Decode<ImageMessage>(bytes, topic.encoding), units_per_metre);
}

}  // namespace skopos::recording::ros
