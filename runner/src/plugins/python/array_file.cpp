#include "plugins/python/array_file.hpp"

#include <sys/mman.h>
#include <sys/stat.h>

#include <stdexcept>
#include <utility>

namespace skopos::runner::python {

ArrayFile::ArrayFile()
    : file_(memfd_create("skopos-arrays", MFD_CLOEXEC), "cannot make a file in memory") {}

std::int64_t ArrayFile::Append(std::span<const std::byte> bytes) {
  if (pwrite(file_.get(), bytes.data(), bytes.size(), end_) != std::ssize(bytes)) {
    throw std::runtime_error("there is no memory left to hand an array to Python");
  }
  return std::exchange(end_, end_ + std::ssize(bytes));
}

void ArrayFile::CheckHolds(std::int64_t offset, double byte_count) const {
  struct stat facts{};
  if (fstat(file_.get(), &facts) != 0 || offset < 0 ||
      byte_count > static_cast<double>(facts.st_size - offset)) {
    throw std::runtime_error("it lies outside the file of arrays");
  }
}

void ArrayFile::Read(std::int64_t offset, std::span<std::byte> bytes) const {
  if (pread(file_.get(), bytes.data(), bytes.size(), offset) != std::ssize(bytes)) {
    throw std::runtime_error("it cannot be read from the file of arrays");
  }
}

}  // namespace skopos::runner::python
