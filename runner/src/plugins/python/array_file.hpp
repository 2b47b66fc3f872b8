#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "skopos/core/detail/descriptor.hpp"

namespace skopos::runner::python {

// A file in memory that holds the arrays of the message in flight. Both processes map it and,
// as they take turns, each writes from its start. It only ever grows.
class ArrayFile {
 public:
  ArrayFile();
  ArrayFile(const ArrayFile&) = delete;
  ArrayFile& operator=(const ArrayFile&) = delete;
  ~ArrayFile();

  // Returns the offset at which they lie.
  std::int64_t Append(std::span<const std::byte> bytes);
  void Rewind() { end_ = 0; }

  // Throws unless the file holds that many bytes at that offset.
  void CheckHolds(std::int64_t offset, double byte_count) const;
  void Read(std::int64_t offset, std::span<std::byte> bytes) const;

  int descriptor() const { return file_.get(); }

 private:
  // Maps the whole file, which the other process may have lengthened.
  void Remap() const;

  detail::Descriptor file_;
  mutable std::span<std::byte> mapped_;
  std::int64_t end_ = 0;
};

}  // namespace skopos::runner::python
