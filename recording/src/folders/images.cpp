#include "folders/images.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "folders/image_sequence.hpp"
#include "paths.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

constexpr double kMillimetres = 1000;

std::vector<fs::path> ListImages(const fs::path& folder) {
  std::vector<fs::path> files = ListFolder(folder);
  std::erase_if(files, [](const fs::path& file) {
    const std::string extension = LowerExtension(file);
    return extension != ".png" && extension != ".jpg" && extension != ".jpeg";
  });
  return files;
}

bool NameHas(const fs::path& file, std::string_view word) {
  return detail::ToLower(file.stem().string()).find(word) != std::string::npos;
}

// A Unix time in a name: seconds with a fraction, or whole milli-, micro- or nanoseconds.
std::optional<Time> TimeInName(const fs::path& file) {
  constexpr std::size_t kSecondsDigits = 10;
  constexpr const char* kDigits = "0123456789";
  const std::string stem = file.stem().string();
  const std::size_t end = stem.find_last_of(kDigits) + 1;
  if (end == 0) return std::nullopt;
  const std::size_t begin = stem.find_last_not_of("0123456789.", end - 1) + 1;
  std::string number = stem.substr(begin, end - begin);
  const std::size_t size = number.size();
  if (number.find('.') == std::string::npos && (size == 13 || size == 16 || size == 19) &&
      number.front() == '1') {
    number = fmt::format("{}.{}", number.substr(0, kSecondsDigits), number.substr(kSecondsDigits));
  }
  // A short number with a point counts only where it is the whole name, unlike "clip2.0001".
  const std::size_t point = number.find('.');
  if (point == std::string::npos || (point != kSecondsDigits && size != stem.size())) {
    return std::nullopt;
  }
  return detail::ParseTime(number);
}

std::vector<ImageFile> Stamp(const std::vector<fs::path>& paths, bool by_name, double rate_hz) {
  std::vector<ImageFile> files;
  for (const fs::path& path : paths) {
    const Time by_count = FromSeconds(static_cast<double>(files.size()) / rate_hz);
    files.push_back({by_name ? *TimeInName(path) : by_count, path});
  }
  return files;
}

}  // namespace

FolderImages FindImages(const fs::path& folder) {
  FolderImages images;
  for (const std::string_view name : {"rgb", "color", "colour", "img", "images", "gray"}) {
    if (images.colour.empty()) images.colour = ListImages(FindEntry(folder, name).value_or(""));
  }
  images.depth = ListImages(FindEntry(folder, "depth").value_or(""));
  if (!images.colour.empty()) return images;

  const bool has_depth_folder = !images.depth.empty();
  std::vector<fs::path> others;
  for (const fs::path& file : ListImages(folder)) {
    if (NameHas(file, "depth")) {
      if (!has_depth_folder) images.depth.push_back(file);
    } else {
      const bool is_colour = NameHas(file, "rgb") || NameHas(file, "colo");
      (is_colour ? images.colour : others).push_back(file);
    }
  }
  if (images.colour.empty()) images.colour = std::move(others);
  return images;
}

bool IsImageFolder(const fs::path& path) {
  const FolderImages images = FindImages(path);
  return !images.colour.empty() || !images.depth.empty();
}

std::unique_ptr<Rig> OpenImageFolder(const fs::path& folder, const Options& options) {
  const auto [colour, depth] = FindImages(folder);
  const auto has_time = [](const fs::path& file) { return TimeInName(file).has_value(); };
  const bool by_name =
      std::ranges::all_of(colour, has_time) && std::ranges::all_of(depth, has_time);
  if (!by_name && !colour.empty() && !depth.empty() && colour.size() != depth.size()) {
    throw InputError(fmt::format(
        "{} has {} colour and {} depth images with no times in their names, so they cannot be "
        "paired; list them with times in rgb.txt and depth.txt",
        folder.string(), colour.size(), depth.size()));
  }
  ImageSequence sequence{.colour = Stamp(colour, by_name, options.rate_hz),
                         .depth = Stamp(depth, by_name, options.rate_hz)};
  const double units_per_metre = LoadCalibration(folder, options, sequence).value_or(kMillimetres);
  for (ImageFile& file : sequence.depth) file.units_per_metre = units_per_metre;
  return Play(std::move(sequence), options);
}

}  // namespace skopos::recording
