#include "skopos/recording/detail/new_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "skopos/core/error.hpp"

namespace skopos::recording {

namespace fs = std::filesystem;

void CheckNewFile(const fs::path& file, bool overwrite) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("cannot write {}: {}", file.string(), cause));
  };
  std::error_code unknown;
  fs::path nearest = fs::absolute(file);
  if (fs::is_directory(file, unknown) || !file.has_filename()) refuse("it is a folder");
  if (fs::exists(fs::symlink_status(file, unknown))) {
    if (!overwrite) refuse("it is there already; choose another name, or add --overwrite");
  } else {
    while (!fs::exists(nearest, unknown) && nearest.has_relative_path()) {
      nearest = nearest.parent_path();
    }
    if (!fs::is_directory(nearest, unknown)) refuse(nearest.string() + " is not a folder");
  }
  if (access(nearest.c_str(), W_OK) != 0) refuse(std::generic_category().message(errno));
}

void CheckApart(const fs::path& file, const fs::path& recording) {
  std::error_code unknown;
  if (!fs::exists(file, unknown)) return;
  if (fs::equivalent(file, recording, unknown) ||
      fs::equivalent(fs::absolute(file).parent_path(), recording, unknown)) {
    throw InputError(
        fmt::format("cannot write {}: it belongs to the recording that is read", file.string()));
  }
}

}  // namespace skopos::recording
