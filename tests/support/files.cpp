#include "support/files.hpp"

#include <cstdlib>

#include "skopos/core/detail/files.hpp"

namespace skopos::test {

namespace fs = std::filesystem;

TempFolder::TempFolder() {
  std::string pattern = fs::temp_directory_path() / "skopos tést XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path TempFolder::Write(const fs::path& name, std::string_view bytes) const {
  detail::WriteFile(path_ / name, bytes);
  return path_ / name;
}

std::string ReadFile(const fs::path& file) {
  return detail::ReadBytes(file, 1024 * detail::kMegabyte);
}

fs::path SourcePath(const fs::path& in_checkout) {
  return fs::path(SKOPOS_SOURCE_DIR) / in_checkout;
}

fs::path DataPath(const fs::path& name) {
  const char* folder = std::getenv("SKOPOS_DATA");
  return SourcePath(folder != nullptr ? folder : "../shared/data") / name;
}

}  // namespace skopos::test
