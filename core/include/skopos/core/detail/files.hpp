#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace skopos::detail {

inline constexpr std::size_t kMegabyte = std::size_t{1} << 20;

// Throws InputError, naming the file, unless it is a readable file of at most `max_bytes`.
void CheckReadable(const std::filesystem::path& file, std::size_t max_bytes);

std::string ReadBytes(const std::filesystem::path& file, std::size_t max_bytes);

// As UTF-8 with LF line ends, whether it was saved with a BOM, as UTF-16, or with CRLF or CR.
std::string ReadText(const std::filesystem::path& file, std::size_t max_bytes);

// Replaces the file whole or not at all. Throws std::runtime_error, naming the file and the cause.
void WriteFile(const std::filesystem::path& file, std::string_view bytes);

// A file written bit by bit. Makes its folder, and throws as WriteFile does.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path file);

  void Write(std::string_view bytes);
  void Flush();
  void Close();

 private:
  void Check() const;

  std::filesystem::path file_;
  std::ofstream stream_;
};

}  // namespace skopos::detail
