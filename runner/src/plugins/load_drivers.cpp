#include "plugins/load_drivers.hpp"

#include <dlfcn.h>

namespace skopos::runner {

Drivers LoadDrivers(const std::vector<std::filesystem::path>& plugins) {
  Drivers drivers;
  for (const std::filesystem::path& plugin : plugins) {
    void* library = dlopen(std::filesystem::absolute(plugin).c_str(), RTLD_NOW | RTLD_NOLOAD);
    void* add = library != nullptr ? dlsym(library, "skopos_register_drivers") : nullptr;
    if (add != nullptr) reinterpret_cast<void (*)(Drivers&)>(add)(drivers);
  }
  return drivers;
}

}  // namespace skopos::runner
