#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/rig.hpp"
#include "skopos/recording/recording.hpp"
#include "stored_truth.hpp"

namespace skopos::recording {

struct ImageFile {
  Time time{};
  std::filesystem::path path;
  double units_per_metre = 0;            // Of a depth image.
  std::optional<Intrinsics> intrinsics;  // If they differ from the sequence's.
};

// One camera's images as files, with depth registered to colour. Each folder layout is read to
// this.
struct ImageSequence {
  std::vector<ImageFile> colour;
  std::vector<ImageFile> depth;
  std::optional<Intrinsics> intrinsics;
  std::string calibration_source = "none";
  StoredTruth truth;
};

// Takes the folder's camera.yaml, or the user's file, which beats it. Returns the scale of the
// depth images if they state one.
std::optional<double> LoadCalibration(const std::filesystem::path& folder, const Options& options,
                                      ImageSequence& sequence);

// Decodes each image when its turn comes.
std::unique_ptr<Rig> Play(ImageSequence sequence, const Options& options);

}  // namespace skopos::recording
