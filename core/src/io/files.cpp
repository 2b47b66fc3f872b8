#include "skopos/core/detail/files.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "skopos/core/error.hpp"

namespace skopos::detail {
namespace {

namespace fs = std::filesystem;

std::string LastError() { return std::generic_category().message(errno); }

std::string FromUtf16(std::string bytes, const fs::path& file) {
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", "UTF-16");
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) throw InputError(fmt::format("{} is broken UTF-16 text", file.string()));
  text.resize(text.size() - out_left);
  return text;
}

void UseLineFeeds(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

void CheckReadable(const fs::path& file, std::size_t max_bytes) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("cannot read {}: {}", file.string(), cause));
  };
  if (access(file.c_str(), R_OK) != 0)
    refuse(errno == ENOENT ? "there is no such file" : LastError());
  if (fs::is_directory(file)) refuse("it is a folder, and a file is needed");
  if (!fs::is_regular_file(file)) refuse("it is not an ordinary file");
  if (fs::file_size(file) > max_bytes) {
    refuse(fmt::format("it is larger than the limit of {} MB", max_bytes / kMegabyte));
  }
}

std::string ReadBytes(const fs::path& file, std::size_t max_bytes) {
  CheckReadable(file, max_bytes);
  std::string bytes(fs::file_size(file), '\0');
  std::ifstream stream(file, std::ios::binary);
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw InputError(fmt::format("cannot read {}: {}", file.string(), LastError()));
  }
  return bytes;
}

std::string ReadText(const fs::path& file, std::size_t max_bytes) {
  std::string text = ReadBytes(file, max_bytes);
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    text = FromUtf16(std::move(text), file);
  }
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.find('\0') != std::string::npos) {
    throw InputError(fmt::format("{} is not a text file", file.string()));
  }
  UseLineFeeds(text);
  return text;
}

void WriteFile(const fs::path& file, std::string_view bytes) {
  const fs::path partial = fmt::format("{}.{}.partial", file.string(), getpid());
  try {
    OutputFile output(partial);
    output.Write(bytes);
    output.Close();
    fs::rename(partial, file);
  } catch (const std::exception&) {
    const std::string cause = LastError();
    std::error_code ignored;
    fs::remove(partial, ignored);
    throw std::runtime_error(fmt::format("cannot write {}: {}", file.string(), cause));
  }
}

OutputFile::OutputFile(fs::path file) : file_(std::move(file)) {
  std::error_code error;
  if (file_.has_parent_path()) fs::create_directories(file_.parent_path(), error);
  if (error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", file_.string(), error.message()));
  }
  stream_.open(file_, std::ios::binary);
  Check();
}

void OutputFile::Write(std::string_view bytes) {
  stream_.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  Check();
}

void OutputFile::Flush() {
  if (stream_.is_open()) stream_.flush();
  Check();
}

void OutputFile::Close() {
  if (!stream_.is_open()) return;
  stream_.close();
  Check();
}

void OutputFile::Check() const {
  if (stream_) return;
  throw std::runtime_error(fmt::format("cannot write {}: {}", file_.string(), LastError()));
}

}  // namespace skopos::detail
