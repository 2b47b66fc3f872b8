#include "paths.hpp"

#include <algorithm>
#include <cstring>
#include <fstream>

#include "skopos/core/detail/text.hpp"

namespace skopos::recording {

namespace fs = std::filesystem;

std::vector<fs::path> ListFolder(const fs::path& folder) {
  std::vector<fs::path> entries;
  if (!fs::is_directory(folder)) return entries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (!entry.path().filename().string().starts_with('.')) entries.push_back(entry.path());
  }
  std::ranges::sort(entries, [](const fs::path& a, const fs::path& b) {
    return strverscmp(a.c_str(), b.c_str()) < 0;
  });
  return entries;
}

std::optional<fs::path> FindEntry(const fs::path& folder, std::string_view name) {
  if (fs::exists(folder / name)) return folder / name;
  for (const fs::path& entry : ListFolder(folder)) {
    if (detail::ToLower(entry.filename().string()) == name) return entry;
  }
  return std::nullopt;
}

std::string LowerExtension(const fs::path& file) {
  return detail::ToLower(file.extension().string());
}

std::string ReadStart(const fs::path& file, std::size_t count) {
  if (!fs::is_regular_file(file)) return {};
  std::string bytes(count, '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(stream.gcount());
  return bytes;
}

}  // namespace skopos::recording
