#include "plugins/python/array_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace skopos::runner::python {
namespace {

constexpr std::int64_t kCacheLine = 64;
constexpr const char* kNoMemory = "there is no memory left for the arrays that Python shares";

}  // namespace

ArrayFile::ArrayFile()
    : file_(memfd_create("skopos-arrays", MFD_CLOEXEC), "cannot make a file in memory") {}

ArrayFile::~ArrayFile() {
  if (!mapped_.empty()) munmap(mapped_.data(), mapped_.size());
}

void ArrayFile::Remap() const {
  const off_t size = lseek(file_.get(), 0, SEEK_END);
  if (size <= std::ssize(mapped_)) return;
  void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, file_.get(), 0);
  if (start == MAP_FAILED) throw std::runtime_error(kNoMemory);
  if (!mapped_.empty()) munmap(mapped_.data(), mapped_.size());
  mapped_ = {static_cast<std::byte*>(start), static_cast<std::size_t>(size)};
}

std::int64_t ArrayFile::Append(std::span<const std::byte> bytes) {
  const std::int64_t end = end_ + (std::ssize(bytes) + kCacheLine - 1) / kCacheLine * kCacheLine;
  if (end > std::ssize(mapped_)) {
    if (posix_fallocate(file_.get(), 0, end + end / 4) != 0) throw std::runtime_error(kNoMemory);
    Remap();
  }
  std::copy_n(bytes.data(), bytes.size(), mapped_.data() + end_);
  return std::exchange(end_, end);
}

void ArrayFile::CheckHolds(std::int64_t offset, double byte_count) const {
  const auto holds = [&] {
    return offset >= 0 &&
           (byte_count == 0 || byte_count <= static_cast<double>(std::ssize(mapped_) - offset));
  };
  if (!holds()) Remap();
  if (!holds()) throw std::runtime_error("it lies outside the file of arrays");
}

void ArrayFile::Read(std::int64_t offset, std::span<std::byte> bytes) const {
  CheckHolds(offset, static_cast<double>(bytes.size()));
  if (!bytes.empty()) std::copy_n(mapped_.data() + offset, bytes.size(), bytes.data());
}

}  // namespace skopos::runner::python
