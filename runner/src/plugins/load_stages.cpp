#include <dlfcn.h>
#include <fmt/format.h>

#include <set>

#include "plugins/python/stages.hpp"
#include "skopos/algorithms/stages.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/plugin.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

std::string_view MajorMinor(std::string_view version) {
  return version.substr(0, version.rfind('.'));
}

[[noreturn]] void RefuseVersion(const fs::path& file, std::string_view built_against) {
  throw InputError(
      fmt::format("the plugin {} was built against {}, and this is Skopos {}; build it again",
                  file.string(), built_against, SKOPOS_VERSION));
}

// The library stays loaded for good: values and stages point into it.
void LoadLibrary(const fs::path& file, Registry& registry) {
  void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    const std::string cause = dlerror();
    const bool lacks_ours = cause.starts_with("libskopos_") ||
                            cause.find("symbol: _ZN6skopos") != std::string::npos ||
                            cause.find("symbol: _ZNK6skopos") != std::string::npos;
    if (lacks_ours) RefuseVersion(file, fmt::format("another version ({})", cause));
    throw InputError(fmt::format("cannot load the plugin {}", cause));
  }
  const auto add_stages = reinterpret_cast<void (*)(Registry&)>(dlsym(library, "skopos_register"));
  const auto identity = [&](std::string_view fact) {  // LoadDrivers takes a plugin's drivers.
    const char* kind = add_stages != nullptr ? "plugin" : "drivers";
    return dlsym(library, fmt::format("skopos_{}_{}", kind, fact).c_str());
  };
  const auto version = reinterpret_cast<const char* (*)()>(identity("version"));
  if (version == nullptr) {
    throw InputError(fmt::format(
        "{} is a library, but no plugin: it has no SKOPOS_PLUGIN(registry)", file.string()));
  }
  if (MajorMinor(version()) != MajorMinor(SKOPOS_VERSION)) {
    RefuseVersion(file, fmt::format("Skopos {}", version()));
  }
  const auto layout = reinterpret_cast<std::uint64_t (*)()>(identity("layout"));
  if (layout == nullptr || layout() != detail::kLayout) {
    throw InputError(fmt::format(
        "the plugin {} lays out Skopos's types differently, as with _GLIBCXX_DEBUG, another Eigen "
        "alignment or other headers; build it again, linked to the CMake target skopos::core",
        file.string()));
  }
  if (add_stages != nullptr) add_stages(registry);
}

}  // namespace

Registry LoadStages(const std::vector<fs::path>& plugins) {
  Registry registry;
  algorithms::RegisterStages(registry);
  std::set<fs::path> loaded;  // A scenario and a flag may name the same one.
  for (const fs::path& plugin : plugins) {
    if (!fs::is_regular_file(plugin)) {
      throw InputError(fmt::format("there is no plugin {}{}", plugin.string(),
                                   plugin.extension() == ".so" ? "; has it been built?" : ""));
    }
    if (!loaded.insert(fs::canonical(plugin)).second) continue;
    if (detail::ToLower(plugin.extension().string()) == ".py") {
      python::AddStages(fs::canonical(plugin), registry);
    } else {
      LoadLibrary(fs::absolute(plugin), registry);
    }
  }
  return registry;
}

}  // namespace skopos::runner
