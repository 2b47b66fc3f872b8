#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace skopos::runner {

// Keeps the files that scoring a folder in place would overwrite, in a new before-score-N/ there.
class Shelf {
 public:
  explicit Shelf(std::filesystem::path run) : run_(std::move(run)) {}

  // Moves the run's file or folder of that name, unless it is absent or empty.
  void Keep(const std::string& name);

  // What was moved, and where; empty if nothing was.
  std::string InWords() const;

 private:
  std::filesystem::path run_;
  std::optional<std::filesystem::path> folder_;
  std::string names_;
};

}  // namespace skopos::runner
