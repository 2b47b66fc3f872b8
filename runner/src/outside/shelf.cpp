#include "outside/shelf.hpp"

#include <fmt/format.h>

namespace skopos::runner {

namespace fs = std::filesystem;

void Shelf::Keep(const std::string& name) {
  const fs::path kept = run_ / name;
  if (!fs::exists(kept) || fs::is_empty(kept)) return;
  for (int number = 1; !folder_; ++number) {
    const fs::path candidate = run_ / fmt::format("before-score-{}", number);
    if (!fs::exists(candidate) && fs::create_directory(candidate)) folder_ = candidate;
  }
  fs::rename(kept, *folder_ / name);
  names_ += (names_.empty() ? "" : ", ") + name;
}

std::string Shelf::InWords() const {
  return folder_ ? fmt::format("Kept the earlier {} in {}", names_, folder_->string()) : "";
}

}  // namespace skopos::runner
