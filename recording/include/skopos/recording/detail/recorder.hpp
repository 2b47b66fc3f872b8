#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "skopos/core/calibration.hpp"
#include "skopos/core/detail/exporter.hpp"
#include "skopos/core/detail/forwarding_rig.hpp"

namespace skopos::recording {

struct RecorderOptions {
  std::filesystem::path file;
  bool overwrite = false;
  std::optional<detail::ScenarioRecord> scenario;
  std::optional<Devices> devices;          // As the stages are told of them, if not the rig's.
  std::optional<WheelCalibration> wheels;  // That which the caller applies to the samples.
  std::optional<Time> duration;            // Later samples pass, but are not kept.
  std::optional<std::size_t> queue_bytes;  // By default 32 MB, and 256 MB for a live rig.

  // Hears of a failure while the recorder is destroyed; without it, Warn does.
  std::function<void(std::string_view)> on_late_failure;
};

// A rig that writes all that passes through it to an MCAP file, on a thread of its own.
//
// While the queue is full, Next waits; for a live rig it leaves samples out of the file instead,
// and warns. If writing fails, Next throws std::runtime_error. Send is safe from any thread.
class Recorder final : public detail::ForwardingRig {
 public:
  // Throws InputError if the file is in the way. It is made only when a sample is first asked for.
  Recorder(std::unique_ptr<Rig> rig, RecorderOptions options);
  ~Recorder() override;  // Completes the file.

  std::optional<Sample> Next() override;
  void Send(const Command& command) override;
  const Truth* truth() const override;
  std::map<std::string, std::string> notes() const override;

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace skopos::recording
