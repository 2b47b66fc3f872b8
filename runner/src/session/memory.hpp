#pragma once

#include <sys/types.h>

namespace skopos::runner {

// The most resident memory that this program has had, plus that of each counted child.
double PeakMemoryMb();

// Counts a process that works for this one, while the object lives.
class ChildMemory {
 public:
  explicit ChildMemory(pid_t id) : id_(id) {}
  ChildMemory(const ChildMemory&) = delete;
  ChildMemory& operator=(const ChildMemory&) = delete;
  ~ChildMemory();

  // Reads its peak again.
  void Update();

 private:
  pid_t id_;
  double counted_mb_ = 0;
};

}  // namespace skopos::runner
