#pragma once

#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace skopos::detail {

// Owns a file descriptor.
class Descriptor {
 public:
  Descriptor() = default;

  // Takes what a system call returned. If that is a failure, throws with `what` and errno.
  Descriptor(int descriptor, const char* what) : descriptor_(descriptor) {
    if (descriptor < 0) throw std::system_error(errno, std::generic_category(), what);
  }

  Descriptor(Descriptor&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~Descriptor() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  int get() const { return descriptor_; }

 private:
  int descriptor_ = -1;
};

}  // namespace skopos::detail
