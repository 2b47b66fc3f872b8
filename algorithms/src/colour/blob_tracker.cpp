#include "skopos/algorithms/colour/blob_tracker.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "skopos/core/opencv.hpp"

namespace skopos::algorithms {
namespace {

struct Region {
  std::vector<Eigen::Vector2d> pixels;
  Eigen::AlignedBox2d box;
  Eigen::Vector2d sum = Eigen::Vector2d::Zero();

  void Add(const Eigen::Vector2d& pixel) {
    pixels.push_back(pixel);
    box.extend(pixel);
    sum += pixel;
  }
  Eigen::Vector2d Centroid() const { return sum / static_cast<double>(pixels.size()); }
};

std::vector<Region> RegionsOf(const Image<std::uint8_t>& mask) {
  cv::Mat_<int> labels;
  std::vector<Region> regions(cv::connectedComponents(AsMat(mask), labels) - 1);
  for (int y = 0; y < labels.rows; ++y) {
    for (int x = 0; x < labels.cols; ++x) {
      if (labels(y, x) > 0) regions[labels(y, x) - 1].Add({x, y});
    }
  }
  return regions;
}

// The largest, from left to right; none if there are too few.
std::vector<Region> FirstRegions(std::vector<Region> regions, int count) {
  if (std::ssize(regions) < count) return {};
  std::ranges::stable_sort(regions, std::greater(),
                           [](const Region& r) { return r.pixels.size(); });
  regions.resize(count);
  std::ranges::stable_sort(regions, {}, [](const Region& r) { return r.Centroid().x(); });
  return regions;
}

// The region whose box shares most area with this one; null if none shares any.
const Region* MostOverlapped(const std::vector<Region>& regions, const Eigen::AlignedBox2d& box) {
  const Region* best = nullptr;
  double most = 0;
  for (const Region& region : regions) {
    const Eigen::AlignedBox2d shared = region.box.intersection(box);
    if (shared.isEmpty() || shared.volume() <= most) continue;
    best = &region;
    most = shared.volume();
  }
  return best;
}

// By k-means, from the given centres. A share may be empty.
std::vector<Region> Split(const Region& region, std::vector<Eigen::Vector2d> centres) {
  constexpr int kRounds = 6;
  if (centres.size() == 1) return {region};
  std::vector<Region> shares;
  for (int round = 0; round < kRounds; ++round) {
    shares.assign(centres.size(), {});
    for (const Eigen::Vector2d& pixel : region.pixels) {
      const auto nearest = std::ranges::min_element(
          centres, {},
          [&](const Eigen::Vector2d& centre) { return (centre - pixel).squaredNorm(); });
      shares[nearest - centres.begin()].Add(pixel);
    }
    for (std::size_t i = 0; i < centres.size(); ++i) {
      if (!shares[i].pixels.empty()) centres[i] = shares[i].Centroid();
    }
  }
  return shares;
}

Eigen::AlignedBox2d Grown(const Eigen::AlignedBox2d& box, double margin_px) {
  return {(box.min().array() - margin_px).matrix(), (box.max().array() + margin_px).matrix()};
}

std::vector<Eigen::Vector2d> CornersOf(const Eigen::AlignedBox2d& box) {
  return {box.min(), {box.max().x(), box.min().y()}, box.max(), {box.min().x(), box.max().y()}};
}

}  // namespace

void BlobTrackerOptions::Declare(OptionSet& options) {
  blobs.Declare(options);
  options.Add("margin_px", margin_px, "Between a part's pixels and its box")
      .Unit("px")
      .Range(0, 1000);
  options.Add("growth_px", growth_px, "A hidden part's box grows by this on each side, each frame")
      .Unit("px")
      .Range(0, 1000);
  options.Add("velocity_factor", velocity_factor, "The share of its velocity that a box keeps")
      .Range(0, 1);
}

BlobTracker::BlobTracker(const BlobTrackerOptions& options, const HsvRange& range, int parts)
    : options_(options), range_(range), parts_(parts) {}

std::vector<Blob> BlobTracker::Track(const ColourImage& image) {
  const auto mask = FindBlobs(options_.blobs, image, {&range_, 1}).front().mask;
  const std::vector<Region> regions = RegionsOf(*mask);
  if (targets_.empty()) {
    for (const Region& region : FirstRegions(regions, parts_)) {
      targets_.push_back({Grown(region.box, options_.margin_px)});
    }
  }

  std::vector<Blob> blobs(parts_, {.mask = mask});
  std::vector<const Region*> wanted;
  const std::vector<Target> before = targets_;
  for (Target& target : targets_) {
    target.box.translate(target.velocity_px);
    wanted.push_back(MostOverlapped(regions, target.box));
    target.box = Grown(target.box, options_.growth_px);  // Unless it is seen, below.
    target.velocity_px *= options_.velocity_factor;
  }
  for (const Region& region : regions) {
    std::vector<std::size_t> claimants;
    std::vector<Eigen::Vector2d> centres;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      if (wanted[i] != &region) continue;
      claimants.push_back(i);
      centres.emplace_back(targets_[i].box.center());
    }
    if (claimants.empty()) continue;
    const std::vector<Region> shares = Split(region, centres);
    for (std::size_t share = 0; share < shares.size(); ++share) {
      if (shares[share].pixels.empty()) continue;
      const std::size_t i = claimants[share];
      targets_[i].box = Grown(shares[share].box, options_.margin_px);
      targets_[i].velocity_px +=
          (1 - options_.velocity_factor) * (targets_[i].box.center() - before[i].box.center());
      blobs[i] = {shares[share].Centroid(), shares.size() == 1 ? 1 : 0.5,
                  CornersOf(targets_[i].box), mask};
    }
  }
  return blobs;
}

}  // namespace skopos::algorithms
