#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "bags/input_file.hpp"

namespace skopos::recording {

// zlib's CRC-32, carried on from that of the bytes before.
std::uint32_t Crc32(std::string_view bytes, std::uint32_t before = 0);

inline bool IsZstd(std::string_view bytes) { return bytes.starts_with("\x28\xB5\x2F\xFD"); }

struct Packed {
  std::string_view compression;  // "zstd", "lz4" or "bz2"; empty or "none" for none.
  std::string_view bytes;
  std::optional<std::uint64_t> size;  // Once unpacked, if that is stated.
  bool is_cut = false;                // Then it gives what it can.
};

// Throws InputError for broken data and for another size than stated, or one over the limit. It
// never holds more than the data really gives.
std::string Unpack(const Packed& packed);

// A whole zstd file, unpacked among the temporary files. Its name goes with this object, and its
// content when the last reader has closed it.
class UnpackedCopy {
 public:
  explicit UnpackedCopy(const InputFile& file);
  UnpackedCopy(const UnpackedCopy&) = delete;
  UnpackedCopy& operator=(const UnpackedCopy&) = delete;
  ~UnpackedCopy() { unlink(path_.c_str()); }

  std::filesystem::path path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace skopos::recording
