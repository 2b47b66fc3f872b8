#pragma once

#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "rig/sample_queue.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::hw {

// All that passes from the devices' threads to the pipeline's. Any thread may call anything.
class Exchange {
 public:
  // A sample waits for `hold`, so that an earlier one from another device can overtake it.
  Exchange(const std::vector<std::string>& devices, Time hold);

  // `is_frame` says whether to count it as a dropped frame, if it gives way to a newer one.
  void Deliver(Sample sample, bool is_frame = false);
  void Count(const std::string& device, std::int64_t received, std::int64_t corrupt);
  void SetState(const std::string& device, std::string state);
  void Note(const std::string& key, std::string fact);
  void Warn(std::string warning);  // Each is passed on once, on the pipeline's thread.

  // The two ends of a gap. Each does nothing if that is known already.
  void Lost(const std::string& device, Time since, const std::string& cause);
  void Found(const std::string& device);

  void End(std::exception_ptr failure = nullptr);  // A failure is what Take throws from now on.

  std::optional<Sample> Take(Time wait);
  Time SincePipelineAsked() const;

  bool is_over() const;
  std::vector<DeviceHealth> health() const;
  std::map<std::string, std::string> notes() const;

 private:
  DeviceHealth& HealthOf(const std::string& device);
  void AddWarning(std::string warning);
  void PassOnWarnings();

  Time hold_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  SampleQueue queue_;
  std::vector<DeviceHealth> health_;
  std::map<std::string, Time> lost_since_;
  std::map<std::string, std::string> notes_;
  std::vector<std::string> warnings_;
  std::size_t warnings_passed_ = 0;
  std::optional<Time> began_;  // When the pipeline first asked.
  Time asked_{};
  bool is_asking_ = false;
  bool has_ended_ = false;
  std::exception_ptr failure_;
};

}  // namespace skopos::hw
