#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "skopos/core/rig.hpp"
#include "skopos/recording/detail/recorder.hpp"

namespace skopos::test {

// A camera on a base, which gives the samples that it is handed. Its truth is a formula.
class ScriptedRig final : public Rig, private Truth {
 public:
  explicit ScriptedRig(std::vector<Sample> samples, bool is_live = false);

  static Pose TruePose(Time time);

  const Devices& devices() const override { return devices_; }
  Givens givens() const override;
  std::optional<Sample> Next() override;
  const Truth* truth() const override { return this; }
  bool is_live() const override { return is_live_; }

 private:
  std::vector<Value> At(Time time) const override;
  std::optional<std::vector<Value>> Events() const override;
  std::vector<Value> Constants() const override;

  Devices devices_;
  std::vector<Sample> samples_;
  std::size_t next_ = 0;
  bool is_live_;
};

// One of every kind in each round, ten rounds a second from `start`. The numbers need no library
// function, so they are the same on every machine.
std::vector<Sample> EveryKindOfSample(int rounds, Time start = std::chrono::seconds(1'700'000'000));

// Every bit of a sample, or of the devices, written without our file format's code.
std::string Spell(const Sample& sample);
std::string Spell(const Devices& devices);
std::vector<std::string> Spell(const std::vector<Sample>& samples);

void RecordAll(const std::vector<Sample>& samples, recording::RecorderOptions options);

}  // namespace skopos::test
