#pragma once

#include <memory>
#include <optional>

#include "own/truth_follower.hpp"
#include "skopos/core/calibration.hpp"
#include "skopos/core/detail/exporter.hpp"

namespace skopos::recording::own {

// Writes a recording of ours, on the caller's thread. Throws std::runtime_error if that fails.
class RunWriter {
 public:
  // Makes the file, and asks the job's truth for its constants, but for nothing later on.
  RunWriter(const detail::ExportJob& job, const std::optional<WheelCalibration>& wheels,
            bool overwrite);
  ~RunWriter();

  void Write(const Sample& sample, const TruthNews& truth);
  void Write(const Command& command);  // At the last sample's time.
  void Write(const Withheld& truth);
  void WriteLabels(const Sample& sample, const Labels& labels);  // After that sample.

  void Flush();
  void Close(const std::vector<Value>& last_events, const std::vector<Value>& constants,
             std::uint64_t lost_samples);

 private:
  class Topics;
  std::unique_ptr<Topics> topics_;
};

}  // namespace skopos::recording::own
