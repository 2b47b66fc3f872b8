#include "colour/stages.hpp"

#include "skopos/algorithms/colour/blobs.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::algorithms {
namespace {

Drawing Outline(const Blob& blob) {
  constexpr Rgb kInk = {255, 255, 255};
  Drawing drawing{.space = Drawing::Space::kImage};
  if (blob.outline_px.empty()) return drawing;
  Drawing::Line& line = drawing.lines.emplace_back(Drawing::Line{.colour = kInk});
  for (const Eigen::Vector2d& point : blob.outline_px) {
    line.points.emplace_back(point.x(), point.y(), 0);
  }
  line.points.push_back(line.points.front());
  drawing.points.push_back({{Eigen::Vector3d(blob.centre_px.x(), blob.centre_px.y(), 0)}, kInk});
  return drawing;
}

class BlobStage : public Stage {
 public:
  using Options = BlobOptions;

  BlobStage(const Options& options, const Setup& setup) : options_(options) {
    for (const Part& part : setup.knowledge.parts) {
      const std::optional<HsvRange> range = ColourRangeOf(options, part);
      if (!range) continue;
      names_.push_back(part.name);
      ranges_.push_back(*range);
    }
    if (ranges_.empty()) {
      throw InputError("colour-blobs has nothing to look for; give a part a `colour` or `hsv`");
    }
  }

  void Step(Context& context) override {
    std::vector<Blob> blobs = FindBlobs(options_, *context.Get<Frame>().colour, ranges_);
    for (std::size_t i = 0; i < blobs.size(); ++i) {
      context.Publish(Outline(blobs[i]), names_[i]);
      context.Publish(std::move(blobs[i]), names_[i]);
    }
  }

 private:
  Options options_;
  std::vector<std::string> names_;
  std::vector<HsvRange> ranges_;
};

}  // namespace

void RegisterColourStages(Registry& registry) {
  registry.Add<BlobStage>("colour-blobs", "Finds each part's colour in the image")
      .NeedsColour()
      .Provides<Blob>();
}

}  // namespace skopos::algorithms
