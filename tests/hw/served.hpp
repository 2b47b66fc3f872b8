#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <mutex>
#include <thread>

#include "helper_files.hpp"
#include "hw/fake_rig.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/hw/detail/emulator.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::test {

inline constexpr Time kPatience = std::chrono::seconds(60);

// Serves a rig as devices on a thread of its own, and opens them through the real drivers.
class Served {
 public:
  explicit Served(Rig& source, hw::EmulatorOptions options = {}) {
    options.on_wheels = [this](double left, double right) {
      left_m_per_s = left;
      right_m_per_s = right;
    };
    options.on_complaint = [](const std::string& complaint) { ADD_FAILURE() << complaint; };
    emulator_.emplace(source, options);
    wanted.options.connect_timeout_s = 20;
    if (emulator_->port()) {
      wanted.base = {
          .model = options.base_model, .wheels = WheelsOf(options.base_model), .gyro = true};
      wanted.options.base.port = *emulator_->port();
    } else {
      wanted.camera.emplace();
      wanted.options.camera.library = hw::HelperFolder() / "emulator/libfreenect.so.0.5";
      setenv("SKOPOS_KINECT", kinect_file().c_str(), 1);
    }
    thread_ = std::jthread([this](const std::stop_token& stop) {
      while (!stop.stop_requested()) emulator_->Step();
    });
  }

  hw::Wanted wanted;
  std::atomic<double> left_m_per_s{0};  // As last told.
  std::atomic<double> right_m_per_s{0};
  std::vector<Sample> samples;  // All that the rig has given.
  std::string warnings;

  std::string kinect_file() const { return emulator_->environment().at("SKOPOS_KINECT"); }

  Rig& Open() { return *(rig_ = hw::OpenHardware(wanted)); }
  void Close() { rig_.reset(); }
  DeviceHealth health() const { return rig_->health().front(); }

  // The message with which opening fails at the first attempt.
  std::string Refusal() {
    wanted.options.connect_timeout_s = 0;
    try {
      Open();
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return "(opened)";
  }

  // Takes samples as a pipeline does. Returns false if the condition never comes to hold.
  template <class Condition>
  bool RunUntil(Condition is_met) {
    for (const Time end = hw::HostNow() + kPatience; hw::HostNow() < end;) {
      if (std::optional<Sample> sample = rig_->Next()) samples.push_back(*std::move(sample));
      if (is_met()) return true;
    }
    return false;
  }

  void RunFor(double seconds) {
    RunUntil([end = hw::HostNow() + FromSeconds(seconds)] { return hw::HostNow() > end; });
  }

  bool HasWarned(std::string_view words) const { return warnings.find(words) != std::string::npos; }

  template <class T>
  std::vector<std::pair<Time, T>> All() const {
    std::vector<std::pair<Time, T>> all;
    for (const Sample& sample : samples) {
      if (const T* data = std::get_if<T>(&sample.data)) all.emplace_back(sample.time, *data);
    }
    return all;
  }

 private:
  detail::WarningScope scope_{
      [this](std::string_view warning) { warnings.append(warning) += '\n'; }};
  std::optional<hw::Emulator> emulator_;
  std::jthread thread_;
  std::unique_ptr<Rig> rig_;
};

}  // namespace skopos::test
