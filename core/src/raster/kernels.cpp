#include "skopos/core/detail/kernels.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace skopos::detail {

void ForEachBand(int height, const std::function<void(int, int)>& work) {
  constexpr int kMinRows = 30;  // Each band has a cost of its own.
  const auto allowed =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  const int threads = std::min(tbb::this_task_arena::max_concurrency(), static_cast<int>(allowed));
  const int bands = std::min(2 * threads, height / kMinRows);
  if (threads == 1 || bands <= 1) {
    work(0, height);
    return;
  }
  tbb::parallel_for(0, bands,
                    [&](int band) { work(height * band / bands, height * (band + 1) / bands); });
}

}  // namespace skopos::detail
