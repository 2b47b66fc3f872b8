#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "bags/bytes.hpp"
#include "skopos/core/detail/descriptor.hpp"

namespace skopos::recording {

// The most that one chunk, record or message of a bag may hold, packed or unpacked.
inline constexpr std::uint64_t kMaxRecordBytes = std::uint64_t{512} << 20;

// Throws InputError for a size beyond that limit.
void CheckRecordSize(std::uint64_t bytes, std::string_view what);

// A file that is read piece by piece.
class InputFile {
 public:
  // `name` stands for it in messages.
  InputFile(const std::filesystem::path& file, std::string name);

  const std::string& name() const { return name_; }
  std::uint64_t size() const { return size_; }

  // Both throw InputError for too large a count. The first also does if the file ends before it.
  std::string Read(std::uint64_t offset, std::uint64_t count) const;
  std::string ReadUpTo(std::uint64_t offset, std::uint64_t count) const;

  // Does the work, and names the file and the place in its InputError.
  template <class Work>
  auto At(std::string_view what, std::uint64_t offset, const Work& work) const {
    return Placed([&] { return fmt::format("{}: the {} at byte {}", name_, what, offset); }, work);
  }

 private:
  std::string name_;
  detail::Descriptor descriptor_;
  std::uint64_t size_;
};

}  // namespace skopos::recording
