#include "colour/stages.hpp"

#include <algorithm>

#include "colour/hsv.hpp"
#include "skopos/algorithms/colour/blob_tracker.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::algorithms {
namespace {

Drawing Outline(const Blob& blob) {
  constexpr Rgb kInk = {215, 170, 255};  // White is for truth.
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

void PublishBlobs(std::vector<Blob> blobs, const std::vector<std::string>& names,
                  Context& context) {
  for (std::size_t i = 0; i < blobs.size(); ++i) {
    context.Publish(Outline(blobs[i]), names[i]);
    context.Publish(std::move(blobs[i]), names[i]);
  }
}

[[noreturn]] void RefuseColourless(const std::string& stage) {
  throw InputError(stage + " has nothing to look for; give a part a `colour` or `hsv`");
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
    if (ranges_.empty()) RefuseColourless("colour-blobs");
  }

  void Step(Context& context) override {
    PublishBlobs(FindBlobs(options_, *context.Get<Frame>().colour, ranges_), names_, context);
  }

 private:
  Options options_;
  std::vector<std::string> names_;
  std::vector<HsvRange> ranges_;
};

class BlobTrackerStage : public Stage {
 public:
  using Options = BlobTrackerOptions;

  BlobTrackerStage(const Options& options, const Setup& setup) {
    std::vector<Part> left = setup.knowledge.parts;
    while (!left.empty()) {
      const Part first = left.front();
      const auto is_alike = [&](const Part& part) { return HaveOneColour(part, first); };
      std::vector<std::string> names;
      for (const Part& part : left) {
        if (is_alike(part)) names.push_back(part.name);
      }
      std::erase_if(left, is_alike);
      if (const std::optional<HsvRange> range = ColourRangeOf(options.blobs, first)) {
        colours_.push_back({BlobTracker(options, *range, static_cast<int>(names.size())), names});
      }
    }
    if (colours_.empty()) RefuseColourless("blob-tracker");
  }

  void Step(Context& context) override {
    for (auto& [tracker, names] : colours_) {
      PublishBlobs(tracker.Track(*context.Get<Frame>().colour), names, context);
    }
  }

 private:
  struct Colour {
    BlobTracker tracker;
    std::vector<std::string> names;
  };

  std::vector<Colour> colours_;
};

}  // namespace

void RegisterColourStages(Registry& registry) {
  registry.Add<BlobStage>("colour-blobs", "Finds each part's colour in the image")
      .NeedsColour()
      .Provides<Blob>();
  registry.Add<BlobTrackerStage>("blob-tracker", "Tells parts of one colour apart in the image")
      .NeedsColour()
      .Provides<Blob>();
}

}  // namespace skopos::algorithms
