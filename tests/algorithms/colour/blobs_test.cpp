#include <gmock/gmock.h>

#include "skopos/algorithms/colour/blob_tracker.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

const Part kRed{.colour = Rgb{200, 35, 35}};
const Part kBlue{.colour = Rgb{35, 75, 200}};

TEST(FindBlobs, GivesTheLargestRegionAndItsShareAcrossTheWrapOfHue) {
  ColourImage image(120, 80, {200, 200, 200});
  const auto paint = [&](int left, int top, int side, Rgb colour) {
    for (int i = 0; i < side * side; ++i) image(left + i % side, top + i / side) = colour;
  };
  paint(10, 20, 31, {200, 30, 50});  // Hue 353.
  paint(60, 10, 11, {100, 25, 15});  // Hue 7, in shadow.
  paint(100, 60, 3, {200, 35, 35});  // A speck.
  paint(70, 40, 20, {215, 165, 135});
  const std::array ranges = {*ColourRangeOf({}, kRed), *ColourRangeOf({}, kBlue)};
  const std::vector<Blob> blobs = FindBlobs({}, image, ranges);
  EXPECT_THAT(blobs[0].centre_px, test::VectorNear(Eigen::Vector2d(25, 35), 1e-9));
  EXPECT_NEAR(blobs[0].confidence, 30.0 * 30 / (30 * 30 + 10 * 10), 1e-9);
  EXPECT_EQ(std::ranges::count(blobs[0].mask->pixels(), 255), 31 * 31 + 11 * 11);
  EXPECT_EQ(blobs[1].confidence, 0);
}

// Red squares of 21 pixels, by their centres.
ColourImage Squares(const std::vector<Eigen::Vector2i>& centres) {
  ColourImage image(200, 120, {200, 200, 200});
  for (const Eigen::Vector2i& centre : centres) {
    for (int i = 0; i < 21 * 21; ++i) {
      image(centre.x() - 10 + i % 21, centre.y() - 10 + i / 21) = *kRed.colour;
    }
  }
  return image;
}

TEST(BlobTracker, KeepsTwoSquaresApartWhileTheyTouchAndPass) {
  BlobTracker tracker({}, *ColourRangeOf({}, kRed), 2);
  for (int step = 0; step <= 30; ++step) {
    SCOPED_TRACE(step);
    const std::vector<Eigen::Vector2i> centres = {{40 + 4 * step, 50}, {160 - 4 * step, 71}};
    const std::vector<Blob> blobs = tracker.Track(Squares(centres));
    for (int i = 0; i < 2; ++i) {
      EXPECT_THAT(blobs[i].centre_px, test::VectorNear(centres[i].cast<double>().eval(), 4));
    }
    if (step == 15 || step == 30) {
      EXPECT_EQ(blobs[0].confidence, step == 15 ? 0.5 : 1);
    }
  }
}

TEST(BlobTracker, WaitsForAllItsPartsAndGrowsAHiddenOnesBox) {
  BlobTracker tracker({}, *ColourRangeOf({}, kRed), 2);
  EXPECT_EQ(tracker.Track(Squares({{160, 60}}))[0].confidence, 0);
  tracker.Track(Squares({{30, 60}, {160, 60}}));
  for (int i = 0; i < 10; ++i) EXPECT_EQ(tracker.Track(Squares({{160, 60}}))[0].confidence, 0);
  const std::vector<Blob> blobs = tracker.Track(Squares({{70, 60}, {160, 60}}));
  EXPECT_THAT(blobs[0].centre_px, test::VectorNear(Eigen::Vector2d(70, 60), 1e-9));
  EXPECT_EQ(blobs[1].confidence, 1);
}

}  // namespace
}  // namespace skopos::algorithms
