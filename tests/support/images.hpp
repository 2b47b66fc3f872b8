#pragma once

#include <gtest/gtest.h>

#include <cstddef>

#include "skopos/core/image.hpp"

namespace skopos::test {

// The share of the pixels for which `differ` says so of the two images.
template <class Pixel, class Differ>
double ShareDiffering(const Image<Pixel>& a, const Image<Pixel>& b, Differ differ) {
  EXPECT_EQ(a.width(), b.width());
  EXPECT_EQ(a.height(), b.height());
  if (a.pixels().size() != b.pixels().size()) return 1;
  double count = 0;
  for (std::size_t i = 0; i < a.pixels().size(); ++i) {
    if (differ(a.pixels()[i], b.pixels()[i])) ++count;
  }
  return count / static_cast<double>(a.pixels().size());
}

}  // namespace skopos::test
