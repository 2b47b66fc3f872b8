#include "parts/hybrid/colour_model.hpp"

#include "colour/hsv.hpp"
#include "skopos/algorithms/colour/blobs.hpp"

namespace skopos::algorithms {
namespace {

constexpr float kStatedChance = 0.95F;
constexpr float kOtherChance = 0.03F;
constexpr float kNovelChance = 0.15F;   // Of a colour never seen, on a part with none stated.
constexpr float kPriorWeight = 0.004F;  // As a share of a histogram.
constexpr float kLearningRate = 0.15F;
constexpr float kShadeShare = 0.2F;  // Of a pixel's vote, for each neighbouring brightness.

}  // namespace

ColourModel::ColourModel(const Part& part) {
  if (const std::optional<HsvRange> range = ColourRangeOf({}, part)) {
    is_stated_ = true;
    is_telling_ = range->saturation[0] > 0;
    constexpr int kSteps = 43;  // Of 6, along each channel.
    std::vector<float> inside(kBins);
    std::vector<float> all(kBins);
    for (int i = 0; i < kSteps * kSteps * kSteps; ++i) {
      const auto channel = [](int step) { return static_cast<std::uint8_t>(step % kSteps * 6); };
      const Rgb colour{channel(i), channel(i / kSteps), channel(i / kSteps / kSteps)};
      ++all[BinOf(colour)];
      if (Contains(*range, colour)) ++inside[BinOf(colour)];
    }
    for (int bin = 0; bin < kBins; ++bin) {
      const float share = std::min(1.0F, 1.5F * inside[bin] / std::max(all[bin], 1.0F));
      prior_[bin] = kOtherChance + (kStatedChance - kOtherChance) * share;
    }
  }
  chances_ = prior_;
}

void ColourModel::Blend(std::span<const int> bins, std::vector<float>& histogram) const {
  if (bins.empty()) return;
  const float rate = has_learnt_ ? kLearningRate : 1;
  constexpr float kForgotten = 1e-9F;  // Spares the processor denormal numbers.
  for (float& share : histogram) share = std::max((1 - rate) * share, kForgotten);
  const float vote = rate / static_cast<float>(bins.size());
  constexpr int kLevel = kChromaBins * kChromaBins;
  for (const int bin : bins) {
    histogram[bin] += (1 - 2 * kShadeShare) * vote;
    histogram[bin >= kLevel ? bin - kLevel : bin] += kShadeShare * vote;
    histogram[bin + kLevel < kBins ? bin + kLevel : bin] += kShadeShare * vote;
  }
}

void ColourModel::Learn(std::span<const int> on_part, std::span<const int> around) {
  if (on_part.empty()) return;
  if (!is_informed()) std::ranges::fill(prior_, kNovelChance);
  Blend(on_part, on_part_);
  Blend(around, around_);
  has_learnt_ = true;
  for (int bin = 0; bin < kBins; ++bin) {
    chances_[bin] = (on_part_[bin] + kPriorWeight * prior_[bin]) /
                    (on_part_[bin] + around_[bin] + kPriorWeight);
  }
}

}  // namespace skopos::algorithms
