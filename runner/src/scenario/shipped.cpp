#include "skopos/runner/detail/shipped.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {

namespace fs = std::filesystem;

fs::path ProgramPath() { return fs::read_symlink("/proc/self/exe"); }

fs::path InstallPrefix() { return ProgramPath().parent_path().parent_path(); }

fs::path ShippedFolder() { return InstallPrefix() / "share" / "skopos"; }

std::vector<std::string> ShippedScenarios() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(ShippedFolder() / "scenarios")) {
    if (entry.path().extension() == ".yaml") names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

fs::path FindScenario(const std::string& name, const fs::path& folder) {
  std::error_code unreadable;
  fs::path own = folder / name;
  if (fs::exists(own, unreadable) && !fs::is_directory(own)) return own;
  for (const std::string& file : {name + ".yaml", name}) {
    const fs::path shipped = ShippedFolder() / "scenarios" / file;
    if (fs::is_regular_file(shipped, unreadable)) return fs::canonical(shipped);
  }
  if (fs::is_regular_file(own / "scenario.yaml", unreadable)) return own / "scenario.yaml";
  if (fs::path(name).has_parent_path() || fs::path(name).has_extension()) {
    throw InputError(fmt::format("there is no scenario file {}", own.string()));
  }
  throw InputError(fmt::format("there is no file or shipped scenario {}; {}", detail::Quote(name),
                               detail::Suggest(name, ShippedScenarios())));
}

}  // namespace skopos::runner
