#include "rig/sample_queue.hpp"

#include <algorithm>

namespace skopos::hw {
namespace {

constexpr Time kLongestBacklog = std::chrono::seconds(1);

// A rate is the mean since the one before, so the next must now stand for both spans.
void FoldGyro(const Sample& gone, Time since, Sample& next) {
  if (next.time <= since) return;
  const double share = ToSeconds(gone.time - since) / ToSeconds(next.time - since);
  Eigen::Vector3d& rate = std::get<GyroRate>(next.data).rad_per_s;
  rate += share * (std::get<GyroRate>(gone.data).rad_per_s - rate);
}

}  // namespace

bool IsImage(const Sample& sample) {
  return std::visit([](const auto& data) { return requires { data.image; }; }, sample.data);
}

std::optional<Sample> SampleQueue::Push(Sample sample) {
  const std::size_t kind = sample.data.index();
  const auto is_alike = [kind](const Sample& other) { return other.data.index() == kind; };
  const auto oldest = std::ranges::find_if(samples_, is_alike);
  std::optional<Sample> gone;
  if (oldest != samples_.end() && !std::holds_alternative<Bump>(sample.data) &&
      (IsImage(sample) || sample.time - oldest->time > kLongestBacklog)) {
    gone = std::move(*oldest);
    samples_.erase(oldest);
  }
  const auto place = std::ranges::upper_bound(samples_, sample.time, {}, &Sample::time);
  samples_.insert(place, std::move(sample));
  if (gone && std::holds_alternative<GyroRate>(gone->data)) {
    if (!gyro_since_) gyro_since_ = gone->time;
    FoldGyro(*gone, *gyro_since_, *std::ranges::find_if(samples_, is_alike));
  }
  return gone;
}

std::optional<Time> SampleQueue::first_time() const {
  return samples_.empty() ? std::nullopt : std::optional(samples_.front().time);
}

Sample SampleQueue::Pop() {
  Sample sample = std::move(samples_.front());
  samples_.pop_front();
  if (sample.time < popped_time_) sample.time = popped_time_ + std::chrono::microseconds(1);
  popped_time_ = sample.time;
  if (std::holds_alternative<GyroRate>(sample.data)) gyro_since_ = sample.time;
  return sample;
}

}  // namespace skopos::hw
