#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "render/model.hpp"
#include "render/patterns.hpp"
#include "skopos/core/options.hpp"

namespace skopos::sim {

// A finish as a scenario states it.
struct Look {
  std::optional<Rgb> colour;
  Pattern pattern = Pattern::kPlain;
  std::optional<std::filesystem::path> image_file;
  std::optional<double> tile_m;

  std::shared_ptr<const ColourImage> image;  // Read from the file, with the options.

  // What is stated here comes first; then the mesh's own textures and vertex colours; then `paint`;
  // then the colours of the mesh's materials.
  Model Dress(const std::shared_ptr<const Mesh>& mesh,
              const std::optional<Rgb>& paint = std::nullopt) const;

  void Declare(OptionSet& options);
};

}  // namespace skopos::sim
