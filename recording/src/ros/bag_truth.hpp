#pragma once

#include <optional>
#include <string>
#include <vector>

#include "recent_truth.hpp"
#include "ros/wiring.hpp"

namespace skopos::recording::ros {

// The true poses in another program's bag: those of the base, or of a camera that has none. They
// come from one topic, or from /tf.
class BagTruth {
 public:
  explicit BagTruth(Wiring& wiring);

  const std::vector<int>& topics() const { return topics_; }  // Empty if there is no truth.
  bool is_from_tf() const { return !world_frame_.empty(); }

  // `time_of` turns a stamp of the message into the samples' clock.
  void Add(const Topic& topic, std::string_view bytes, const std::function<Time(Time)>& time_of);

  RecentTruth& recent() { return recent_; }
  const RecentTruth& recent() const { return recent_; }

 private:
  void UseTf(Wiring& wiring, const std::string& world_frame);
  void AddPose(Time time, const Pose& world_from_body);

  Devices devices_;
  std::vector<int> topics_;
  std::string body_frame_;
  Pose child_from_body_ = Pose::Identity();
  std::string world_frame_;
  TransformTree tree_;
  std::string moving_frame_;  // The link of /tf whose stamps the poses get.
  RecentTruth recent_;
};

}  // namespace skopos::recording::ros
