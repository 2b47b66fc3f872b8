#include "kinect/freenect.hpp"

#include <dlfcn.h>

#include "skopos/core/error.hpp"

namespace skopos::hw {
namespace {

void* Load(const std::optional<std::filesystem::path>& file) {
  if (file) {
    if (void* library = dlopen(file->c_str(), RTLD_NOW)) return library;
    throw InputError(fmt::format("hardware.camera.library: cannot load {}", dlerror()));
  }
  for (const char* name : {"libfreenect.so.0.5", "libfreenect.so.0"}) {
    if (void* library = dlopen(name, RTLD_NOW)) return library;
  }
  throw std::runtime_error(
      "a Kinect needs libfreenect, which is not installed; run `sudo apt install libfreenect0.5`");
}

}  // namespace

Freenect::Freenect(const std::optional<std::filesystem::path>& file) : library_(Load(file)) {}

void* Freenect::Find(const char* name, bool is_required) const {
  void* call = dlsym(library_, name);
  if (call == nullptr && is_required) {
    throw InputError(
        fmt::format("the library for the Kinect is no libfreenect: it lacks {}", name));
  }
  return call;
}

std::string Freenect::File() const {
  Dl_info library{};
  dladdr(Find("freenect_init", true), &library);
  return library.dli_fname;
}

}  // namespace skopos::hw
