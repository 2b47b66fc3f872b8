#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "skopos/core/part.hpp"

namespace skopos::algorithms {

// The chance that a colour is a part's, from histograms of the part and of what lies around it
// (after Stoiber et al. 2022). The part's stated colour decides for colours not yet seen.
//
// Bins are of chromaticity and, coarsely, of brightness, so that shade changes little.
class ColourModel {
 public:
  explicit ColourModel(const Part& part);

  static int BinOf(Rgb colour) {
    const int sum = colour.r + colour.g + colour.b;
    const float scale = kChromaBins / static_cast<float>(sum + 3 * kDarkness);
    const auto chroma = [&](int channel) {
      return static_cast<int>(static_cast<float>(channel + kDarkness) * scale);
    };
    const int level = (sum >= 75) + (sum >= 150) + (sum >= 260) + (sum >= 400) + (sum >= 570);
    return (level * kChromaBins + chroma(colour.r)) * kChromaBins + chroma(colour.g);
  }

  float Chance(int bin) const { return chances_[bin]; }

  // Whether it has anything to go by.
  bool is_informed() const { return is_stated_ || has_learnt_; }

  // Whether the part has a stated hue. Greys are everywhere, in sleeves and shadows.
  bool is_telling() const { return is_telling_; }

  // From the bins of one frame's pixels.
  void Learn(std::span<const int> on_part, std::span<const int> around);

 private:
  static constexpr int kChromaBins = 22;  // Grey falls inside a bin, not between two.
  static constexpr int kLevels = 6;
  static constexpr int kBins = kLevels * kChromaBins * kChromaBins;
  static constexpr int kDarkness = 4;  // Draws the noisy hue of dark pixels towards grey.

  void Blend(std::span<const int> bins, std::vector<float>& histogram) const;

  bool is_stated_ = false;
  bool is_telling_ = false;
  bool has_learnt_ = false;
  std::vector<float> prior_ = std::vector<float>(kBins, 0.5F);
  std::vector<float> on_part_ = std::vector<float>(kBins);
  std::vector<float> around_ = std::vector<float>(kBins);
  std::vector<float> chances_;
};

}  // namespace skopos::algorithms
