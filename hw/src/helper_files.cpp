#include "helper_files.hpp"

#include <dlfcn.h>

namespace skopos::hw {

std::filesystem::path HelperFolder() {
  static const int kInThisLibrary = 0;
  Dl_info library{};
  dladdr(&kInThisLibrary, &library);
  return std::filesystem::canonical(library.dli_fname).parent_path() / "skopos";
}

}  // namespace skopos::hw
