#include "parts/blob_input.hpp"

#include <algorithm>

namespace skopos::algorithms {
namespace {

// The median near the blob's centre; 0 if there is none.
float DepthAt(const Blob& blob, const DepthImage& depth) {
  constexpr int kReachPx = 4;
  const Eigen::Array2d size(depth.width(), depth.height());
  if (!((blob.centre_px.array() >= 0).all() && (blob.centre_px.array() < size).all())) return 0;
  const Eigen::Vector2i centre = blob.centre_px.cast<int>();
  std::vector<float> depths_m;
  for (int y = centre.y() - kReachPx; y <= centre.y() + kReachPx; ++y) {
    for (int x = centre.x() - kReachPx; x <= centre.x() + kReachPx; ++x) {
      if (const float z = ReadingAt(depth, x, y); z > 0) depths_m.push_back(z);
    }
  }
  if (depths_m.empty()) return 0;
  const auto median = depths_m.begin() + std::ssize(depths_m) / 2;
  std::ranges::nth_element(depths_m, median);
  return *median;
}

}  // namespace

BlobInput InputFromBlob(const Frame& frame, const PartCues& cues, int part, const PartModel& model,
                        const Pose& pose) {
  if (part >= std::ssize(cues.blobs) || !cues.blobs[part]) return {};
  const Blob& blob = *cues.blobs[part];
  const float depth_m = blob.confidence > 0 ? DepthAt(blob, *frame.depth) : 0;
  if (depth_m == 0) return {};
  return {frame.intrinsics->Unproject(blob.centre_px, depth_m) - ShownOffset(model, pose),
          std::min(blob.confidence, 1.0)};
}

Eigen::Vector3d ShownOffset(const PartModel& model, const Pose& pose) {
  constexpr std::size_t kPoints = 64;
  const Eigen::Vector3f to_eye =
      (pose.linear().transpose() * -model.Centre(pose)).normalized().cast<float>();
  Eigen::Vector3f sum = Eigen::Vector3f::Zero();
  float total = 0;
  for (std::size_t i = 0; i < std::min(kPoints, model.points().size()); ++i) {
    const float weight = std::max(0.0F, model.points()[i].normal.dot(to_eye));
    sum += weight * model.points()[i].position;
    total += weight;
  }
  if (total == 0) return Eigen::Vector3d::Zero();
  return pose.linear() * ((sum / total).cast<double>() - model.bounds().center());
}

}  // namespace skopos::algorithms
