#pragma once

#include <sys/mman.h>

#include <filesystem>
#include <string>

#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/detail/files.hpp"

namespace skopos::runner {

// A nameless file for a child process to fill.
class ScratchFile {
 public:
  int descriptor() const { return descriptor_.get(); }
  std::filesystem::path path() const { return "/proc/self/fd/" + std::to_string(descriptor()); }
  std::string Read() const { return detail::ReadBytes(path(), 256 * detail::kMegabyte); }

 private:
  detail::Descriptor descriptor_{memfd_create("skopos", MFD_CLOEXEC), "cannot make a scratch file"};
};

}  // namespace skopos::runner
