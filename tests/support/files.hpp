#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace skopos::test {

// A new folder that is removed with the object. Its name has a space and an accent, as users' do.
class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

  // Returns the file's path.
  std::filesystem::path Write(const std::filesystem::path& name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

std::string ReadFile(const std::filesystem::path& file);

std::filesystem::path SourcePath(const std::filesystem::path& in_checkout);

// Under the folder of real recordings that SKOPOS_DATA names. It may not exist.
std::filesystem::path DataPath(const std::filesystem::path& name);

}  // namespace skopos::test

#define SKIP_WITHOUT_DATA(name)                                 \
  if (!std::filesystem::exists(::skopos::test::DataPath(name))) \
  GTEST_SKIP() << "SKOPOS_DATA has no " << (name)
