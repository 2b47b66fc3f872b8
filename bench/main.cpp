#include <benchmark/benchmark.h>

#include "skopos/core/detail/allocator.hpp"

int main(int argc, char** argv) {
  skopos::detail::KeepFreedMemory();  // As the program does.
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
