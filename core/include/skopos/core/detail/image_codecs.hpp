#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "skopos/core/image.hpp"

// PNG and JPEG, told apart by content. Decoding throws InputError, starting with `name` or the
// file's path, for a broken or cut image and for one over kMaxImageSide.
namespace skopos::detail {

ColourImage DecodeColour(std::string_view bytes, std::string_view name);
ColourImage LoadColour(const std::filesystem::path& file);

// Only a 16-bit grey PNG is accepted: anything else has lost the depth.
Image<std::uint16_t> DecodeGrey16(std::string_view bytes, std::string_view name);
Image<std::uint16_t> LoadGrey16(const std::filesystem::path& file);

std::string EncodePng(const ColourImage& image);
std::string EncodePng(const Image<std::uint8_t>& image);
std::string EncodePng(const Image<std::uint16_t>& image);
std::string EncodeJpeg(const ColourImage& image, int quality);

}  // namespace skopos::detail
