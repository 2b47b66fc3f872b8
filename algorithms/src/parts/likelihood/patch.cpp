#include "parts/likelihood/patch.hpp"

#include <new>

namespace skopos::algorithms {

void Patch::Resize(const Window& window) {
  window_ = window;
  if (size() > capacity_) {
    values_ = hwy::AllocateAligned<float>(size());
    if (!values_) throw std::bad_alloc();
    capacity_ = size();
  }
}

void Patch::Reset(const Window& window) {
  Resize(window);
  std::ranges::fill(values(), 0.0F);
}

void Patch::ResetFrom(const Window& window, const Patch& source, float scale) {
  Reset(window);
  const Window shared = window.Overlap(source.window());
  const int count = shared.width() * kBandRows;
  for (int y = shared.top; y < shared.bottom; y += kBandRows) {
    const float* from = source.At(shared.left, y);
    std::transform(from, from + count, At(shared.left, y),
                   [scale](float value) { return scale * value; });
  }
}

void HideEachOther(Patch& a, Patch& b) {
  const Window shared = a.window().Overlap(b.window());
  const int count = shared.width() * kBandRows;
  for (int y = shared.top; y < shared.bottom; y += kBandRows) {
    float* in_a = a.At(shared.left, y);
    float* in_b = b.At(shared.left, y);
    for (int i = 0; i < count; ++i) {
      const float nearness_a = in_a[i];
      const float nearness_b = in_b[i];
      in_a[i] = nearness_a >= nearness_b ? nearness_a : 0;
      in_b[i] = nearness_a >= nearness_b ? 0 : nearness_b;
    }
  }
}

}  // namespace skopos::algorithms
