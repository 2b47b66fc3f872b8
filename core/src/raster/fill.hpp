#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>

namespace skopos::detail {

struct ScreenVertex {
  float x;
  float y;
  float inverse_depth;
};

struct ScreenTriangle {
  std::array<ScreenVertex, 3> corners;
  std::uint32_t id;
};

// A band of a raster's rows. The pointers are to row 0.
struct Canvas {
  float* inverse_depth;
  std::uint32_t* ids;  // May be null.
  int stride;
  int width;
  int top;
  int bottom;
};

// The first pixel centre at or after a coordinate, kept between two limits.
inline int FirstPixel(float coordinate, int low, int high) {
  const float kept =
      std::min(static_cast<float>(high), std::max(static_cast<float>(low), coordinate));
  const int truncated = static_cast<int>(kept);
  return truncated + static_cast<int>(static_cast<float>(truncated) < kept);
}

// A triangle as runs of pixels. Every edge is worked out from its upper end, so two triangles agree
// to the bit on an edge that they share.
class TriangleScan {
 public:
  TriangleScan(const ScreenTriangle& triangle, const Canvas& canvas) : width_(canvas.width) {
    const auto& [a, b, c] = triangle.corners;
    const int rank_a = static_cast<int>(a.y > b.y) + static_cast<int>(a.y > c.y);
    const int rank_b = static_cast<int>(b.y >= a.y) + static_cast<int>(b.y > c.y);
    std::array<const ScreenVertex*, 3> down{};
    down[rank_a] = &a;
    down[rank_b] = &b;
    down[3 - rank_a - rank_b] = &c;
    long_edge_ = Between(*down[0], *down[2]);
    short_edges_ = {Between(*down[0], *down[1]), Between(*down[1], *down[2])};
    top_ = FirstPixel(down[0]->y, canvas.top, canvas.bottom);
    bottom_ = FirstPixel(down[2]->y, canvas.top, canvas.bottom);

    // In double precision, as a corner on the near plane lies far outside the image.
    const auto from_a = [&a = a](const ScreenVertex& to) {
      return std::array{double{to.x} - a.x, double{to.y} - a.y,
                        double{to.inverse_depth} - a.inverse_depth};
    };
    const std::array u = from_a(b);
    const std::array v = from_a(c);
    const double scale = 1 / (u[0] * v[1] - u[1] * v[0]);
    const double per_x = (u[2] * v[1] - u[1] * v[2]) * scale;
    const double per_y = (u[0] * v[2] - u[2] * v[0]) * scale;
    per_x_ = static_cast<float>(per_x);
    per_y_ = static_cast<float>(per_y);
    at_origin_ = static_cast<float>(a.inverse_depth - per_x * a.x - per_y * a.y);
  }

  int top() const { return top_; }
  int bottom() const { return bottom_; }

  // Where the two edges cross a row, the left one first. Pixels from the left crossing up to but
  // not including the right one are inside.
  std::pair<float, float> Crossings(float y) const {
    const float one = long_edge_.At(y);
    const float other = short_edges_[static_cast<int>(y >= short_edges_[1].y)].At(y);
    return {std::max(0.0F, std::min(one, other)),
            std::min(static_cast<float>(width_), std::max(one, other))};
  }

  float InverseDepthAtRowStart(float y) const { return at_origin_ + per_y_ * y; }
  float inverse_depth_per_x() const { return per_x_; }

 private:
  struct Edge {
    float x;
    float y;
    float x_per_y;

    float At(float row) const { return x + (row - y) * x_per_y; }
  };

  static Edge Between(const ScreenVertex& upper, const ScreenVertex& lower) {
    return {upper.x, upper.y, (lower.x - upper.x) / (lower.y - upper.y)};
  }

  int width_;
  int top_;
  int bottom_;
  Edge long_edge_;
  std::array<Edge, 2> short_edges_;
  float per_x_;
  float per_y_;
  float at_origin_;
};

// Both keep the nearer of each pixel and each triangle.
void Fill(std::span<const ScreenTriangle> triangles, const Canvas& canvas);
void FillPlainly(std::span<const ScreenTriangle> triangles, const Canvas& canvas);

}  // namespace skopos::detail
