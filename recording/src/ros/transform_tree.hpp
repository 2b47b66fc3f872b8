#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bags/bag.hpp"
#include "ros/geometry_messages.hpp"

namespace skopos::recording::ros {

// ROS 1 frames may start with a slash that means nothing.
std::string FrameName(std::string_view frame);

// The latest pose of each frame in its parent.
class TransformTree {
 public:
  bool Set(const TransformStamped& link);  // Returns whether that changed anything.

  std::optional<Pose> Find(const std::string& target, const std::string& source) const;

  // The frame and its ancestors, up to the root.
  std::vector<std::string> Ancestry(const std::string& frame) const;

 private:
  struct Link {
    std::string parent;
    Pose parent_from_child;
  };

  std::map<std::string, Link> links_;  // By child.
};

// Where a bag's sensors are mounted: from /tf_static, and from /tf's first seconds if need be.
class Mounts {
 public:
  explicit Mounts(const Bag& bag) : bag_(bag) {}

  // target_from_source.
  std::optional<Pose> Find(const std::string& target, const std::string& source);

  const TransformTree& tree() const { return tree_; }

  static TopicSet Topics(const Bag& bag, bool is_static);

 private:
  bool ReadOne(Cursor& cursor, const TopicSet& topics);

  const Bag& bag_;
  TransformTree tree_;
  std::unique_ptr<Cursor> moving_;
  std::optional<Time> moving_start_;
  Time now_{};
};

}  // namespace skopos::recording::ros
