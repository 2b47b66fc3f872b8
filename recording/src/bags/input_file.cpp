#include "bags/input_file.hpp"

#include <fcntl.h>

#include <algorithm>
#include <utility>

namespace skopos::recording {
namespace {

detail::Descriptor OpenToRead(const std::filesystem::path& file, const std::string& name) {
  try {
    return {open(file.c_str(), O_RDONLY | O_CLOEXEC), "open"};
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("cannot read {}: {}", name, error.code().message()));
  }
}

}  // namespace

void CheckRecordSize(std::uint64_t bytes, std::string_view what) {
  if (bytes <= kMaxRecordBytes) return;
  throw InputError(
      fmt::format("{} of {} bytes is over the limit of {} MB", what, bytes, kMaxRecordBytes >> 20));
}

InputFile::InputFile(const std::filesystem::path& file, std::string name)
    : name_(std::move(name)),
      descriptor_(OpenToRead(file, name_)),
      size_(std::max<off_t>(lseek(descriptor_.get(), 0, SEEK_END), 0)) {}

std::string InputFile::Read(std::uint64_t offset, std::uint64_t count) const {
  CheckRecordSize(count, "its length");
  if (offset > size_ || count > size_ - offset) {
    throw InputError(fmt::format("its length of {} bytes goes past the file's end", count));
  }
  std::string bytes(count, '\0');
  for (std::uint64_t done = 0; done < count;) {
    const ssize_t got = pread(descriptor_.get(), bytes.data() + done, count - done,
                              static_cast<off_t>(offset + done));
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) {
      throw InputError(got == 0 ? "the file has shrunk" : std::generic_category().message(errno));
    }
    done += got;
  }
  return bytes;
}

std::string InputFile::ReadUpTo(std::uint64_t offset, std::uint64_t count) const {
  return offset >= size_ ? std::string() : Read(offset, std::min(count, size_ - offset));
}

}  // namespace skopos::recording
