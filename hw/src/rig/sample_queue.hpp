#pragma once

#include <deque>
#include <optional>

#include "skopos/core/samples.hpp"

namespace skopos::hw {

// Merges the devices' samples into time order, and stays short however slowly it is emptied: an
// image gives way to the next of its kind, and a base's reading to one that is a second newer.
class SampleQueue {
 public:
  // Returns the sample that gave way, if one did.
  std::optional<Sample> Push(Sample sample);

  std::optional<Time> first_time() const;

  // A sample that came too late for its place is given the first time that is still free.
  Sample Pop();

 private:
  std::deque<Sample> samples_;
  Time popped_time_ = Time::min();
  std::optional<Time> gyro_since_;  // When the span of the first waiting gyro rate began.
};

bool IsImage(const Sample& sample);

}  // namespace skopos::hw
