#include "ros/transform_tree.hpp"

#include <algorithm>
#include <utility>

#include "ros/survey.hpp"

namespace skopos::recording::ros {
namespace {

constexpr std::size_t kMaxDepth = 100;  // It also ends a loop of frames.
constexpr int kMaxStaticMessages = 200;
constexpr Time kPatience = std::chrono::seconds(5);

}  // namespace

std::string FrameName(std::string_view frame) {
  return std::string(frame.substr(frame.starts_with('/') ? 1 : 0));
}

bool TransformTree::Set(const TransformStamped& link) {
  const std::optional<Pose> pose = ToPose(link.transform);
  if (!pose) return false;
  const Link now{FrameName(link.header.frame_id), *pose};
  const auto [entry, is_new] = links_.try_emplace(FrameName(link.child_frame_id), now);
  return std::exchange(entry->second, now).parent_from_child.matrix() != pose->matrix() || is_new;
}

std::vector<std::string> TransformTree::Ancestry(const std::string& frame) const {
  std::vector<std::string> frames = {frame};
  while (frames.size() < kMaxDepth && links_.contains(frames.back())) {
    frames.push_back(links_.at(frames.back()).parent);
  }
  return frames;
}

std::optional<Pose> TransformTree::Find(const std::string& target,
                                        const std::string& source) const {
  const std::vector<std::string> up = Ancestry(source);
  const std::vector<std::string> down = Ancestry(target);
  const auto common = std::ranges::find_first_of(up, down);
  if (common == up.end()) return std::nullopt;
  const auto common_from = [&](const std::vector<std::string>& frames) {
    Pose pose = Pose::Identity();
    for (auto frame = frames.begin(); *frame != *common; ++frame) {
      pose = links_.at(*frame).parent_from_child * pose;
    }
    return pose;
  };
  return common_from(down).inverse() * common_from(up);
}

TopicSet Mounts::Topics(const Bag& bag, bool is_static) {
  TopicSet topics;
  for (const Topic& topic : bag.topics()) {
    topics.push_back(topic.type == TfMessage::kName && topic.count != 0U &&
                     (topic.encoding == "cdr" || topic.encoding == "ros1") &&
                     topic.name.ends_with("_static") == is_static);
  }
  return topics;
}

bool Mounts::ReadOne(Cursor& cursor, const TopicSet& topics) {
  const std::optional<Message> message =
      std::ranges::count(topics, true) > 0 ? cursor.Next(topics) : std::nullopt;
  if (!message) return false;
  now_ = message->log_time;
  for (const TransformStamped& link : DecodeFrom<TfMessage>(bag_, *message).transforms) {
    tree_.Set(link);
  }
  return true;
}

std::optional<Pose> Mounts::Find(const std::string& target, const std::string& source) {
  if (target == source) return Pose::Identity();
  if (!moving_) {
    const std::unique_ptr<Cursor> fixed = bag_.Read();
    const TopicSet topics = Topics(bag_, true);
    for (int i = 0; i < kMaxStaticMessages && ReadOne(*fixed, topics); ++i) {
    }
    moving_ = bag_.Read();
  }
  const TopicSet topics = Topics(bag_, false);
  std::optional<Pose> pose = tree_.Find(target, source);
  while (!pose && (!moving_start_ || now_ - *moving_start_ < kPatience) &&
         ReadOne(*moving_, topics)) {
    if (!moving_start_) moving_start_ = now_;
    pose = tree_.Find(target, source);
  }
  return pose;
}

}  // namespace skopos::recording::ros
