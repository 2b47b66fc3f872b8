#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "skopos/recording/recording.hpp"

// A folder of PNG or JPEG files with no list.
namespace skopos::recording {

struct FolderImages {
  std::vector<std::filesystem::path> colour;
  std::vector<std::filesystem::path> depth;
};

// From subfolders such as rgb/ and depth/, or else from the folder itself, told apart by name.
FolderImages FindImages(const std::filesystem::path& folder);

bool IsImageFolder(const std::filesystem::path& path);
std::unique_ptr<Rig> OpenImageFolder(const std::filesystem::path& folder, const Options& options);

}  // namespace skopos::recording
