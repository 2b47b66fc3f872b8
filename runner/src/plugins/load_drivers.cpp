#include "plugins/load_drivers.hpp"

#include <dlfcn.h>

#include "plugins/python/drivers.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::runner {

Drivers LoadDrivers(const std::vector<std::filesystem::path>& plugins) {
  Drivers drivers;
  for (const std::filesystem::path& plugin : plugins) {
    if (detail::ToLower(plugin.extension().string()) == ".py") {
      python::AddDrivers(std::filesystem::canonical(plugin), drivers);
      continue;
    }
    void* library = dlopen(std::filesystem::absolute(plugin).c_str(), RTLD_NOW | RTLD_NOLOAD);
    void* add = library != nullptr ? dlsym(library, "skopos_register_drivers") : nullptr;
    if (add != nullptr) reinterpret_cast<void (*)(Drivers&)>(add)(drivers);
  }
  return drivers;
}

}  // namespace skopos::runner
