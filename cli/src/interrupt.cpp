#include "interrupt.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

namespace skopos::cli {
namespace {

std::atomic<int> caught{0};
std::atomic<std::int64_t> caught_at_ms{0};

// Tools such as `timeout` send a signal twice, to the process and to its group.
void OnSignal(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (caught == 0) {
    caught_at_ms = now_ms;
    caught = number;
  } else if (now_ms - caught_at_ms >= 1000) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

void CatchInterrupts() {
  std::signal(SIGINT, &OnSignal);
  std::signal(SIGTERM, &OnSignal);
  if (std::signal(SIGHUP, &OnSignal) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // Under nohup.
}

int Interruption() { return caught; }

}  // namespace skopos::cli
