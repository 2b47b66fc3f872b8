#include "session/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <utility>

namespace skopos::runner {
namespace {

std::atomic<double> children_mb{0};

// Zero for a process that has ended.
double ReadPeakMb(pid_t id) {
  std::ifstream status(fmt::format("/proc/{}/status", id));
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("VmHWM:")) return std::stod(line.substr(line.find(':') + 1)) / 1024;
  }
  return 0;
}

double AskPeakMb() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

}  // namespace

// The quick system call counts from the size of whatever started us, such as a notebook of some
// gigabytes. It tells our own peak only once that is the greater.
double PeakMemoryMb() {
  static const double kInheritedMb = AskPeakMb();
  const double peak_mb = AskPeakMb();
  return children_mb + (peak_mb > kInheritedMb ? peak_mb : ReadPeakMb(getpid()));
}

ChildMemory::~ChildMemory() { children_mb -= counted_mb_; }

void ChildMemory::Update() {
  const double peak_mb = std::max(counted_mb_, ReadPeakMb(id_));
  children_mb += peak_mb - std::exchange(counted_mb_, peak_mb);
}

}  // namespace skopos::runner
