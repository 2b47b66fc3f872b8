#pragma once

#include <map>
#include <string>
#include <vector>

#include "own/outlet.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::recording::own {

// Writes what a run has in ROS's standard messages, at the outlet's time. Replay reads only the
// images and the gyro from these; the rest is for other tools.
class StandardTopics {
 public:
  StandardTopics(Outlet& outlet, const Devices& devices);

  // Throws std::runtime_error for a device that the rig does not have.
  const std::string& RosNameOf(const std::string& device) const;

  void WriteMounts();
  void Write(const Sample& sample);
  void Write(const Command& command);
  void WriteTruth(const std::vector<Value>& values);
  void WriteLabels(const Sample& sample, const Labels& labels);

 private:
  ros::Header HeaderOf(const std::string& device, std::string_view frame) const;
  std::string TopicOf(const std::string& device, std::string_view ending) const;

  void WriteCameraInfo(const CameraDevice& camera, bool of_depth);
  void WriteBase(const Sample& sample);
  void WriteScan(const std::string& base, const RangeScan& scan);

  Outlet& outlet_;
  Devices devices_;
  std::map<std::string, std::string> ros_names_;
  std::map<std::string, Pose> laser_mounts_;
  bool has_labels_ = false;
};

}  // namespace skopos::recording::own
