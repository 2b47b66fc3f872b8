#pragma once

#include <cstdint>
#include <filesystem>

#include "skopos/core/detail/files.hpp"

namespace skopos::runner {

// Turns tracing on while it lives, and writes the zones in Chrome's trace event format, which
// Perfetto opens. It stops at kMaxZones, as the viewers cannot load much more.
class TraceFile {
 public:
  static constexpr std::int64_t kMaxZones = 2'000'000;

  explicit TraceFile(const std::filesystem::path& file);
  TraceFile(const TraceFile&) = delete;
  TraceFile& operator=(const TraceFile&) = delete;
  ~TraceFile();

  // Writes the zones that have ended so far.
  void Drain();
  void Close();

 private:
  detail::OutputFile file_;
  std::int64_t start_ns_;
  std::int64_t written_ = 0;
};

}  // namespace skopos::runner
