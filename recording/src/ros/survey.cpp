#include "ros/survey.hpp"

#include <algorithm>
#include <tuple>

#include "ros/bag_playback.hpp"
#include "ros/sensor_messages.hpp"
#include "ros/transform_tree.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::recording::ros {
namespace {

constexpr std::size_t kMaxTries = 100;

// How many of a topic's messages to look at: enough for an image rate, or for a clock's offset.
std::size_t MessagesWanted(const Topic& topic) {
  const std::string& type = topic.type;
  if (type == ImageMessage::kName || type == CompressedImage::kName) return 5;
  if (type == OdometryMessage::kName || type == JointState::kName || type == Imu::kName ||
      type == LaserScan::kName) {
    return 3;
  }
  const bool is_depth_unit = type == Float32::kName && Mentions(topic.name, {"/option/depth"});
  const bool is_pose = type == PoseStamped::kName || type == kPoseWithCovarianceStamped ||
                       type == TransformStamped::kName || type == Transform::kName;
  return is_depth_unit || is_pose || type == CameraInfo::kName ? 1 : 0;
}

std::optional<std::size_t> FindWheel(const std::vector<std::string>& joints, std::string_view side,
                                     const std::optional<std::string>& wish) {
  const auto joint = std::ranges::find_if(joints, [&](const std::string& name) {
    if (wish) return name == *wish;
    return Mentions(name, {side}) && Mentions(name, {"wheel"}) &&
           !Mentions(name, {"drop", "caster", "steer", "suspension"});
  });
  return joint != joints.end() ? std::optional<std::size_t>(joint - joints.begin()) : std::nullopt;
}

}  // namespace

bool Mentions(std::string_view name, std::initializer_list<std::string_view> words) {
  const std::string lower = detail::ToLower(name);
  return std::ranges::any_of(
      words, [&](std::string_view word) { return lower.find(word) != std::string::npos; });
}

std::optional<std::pair<std::size_t, std::size_t>> FindWheels(
    const std::vector<std::string>& joints, const BagLayout& layout) {
  const BagWheels wheels = layout.wheels.value_or(BagWheels());
  const std::optional<std::size_t> left = FindWheel(joints, "left", wheels.left_joint);
  const std::optional<std::size_t> right = FindWheel(joints, "right", wheels.right_joint);
  if (!left || !right) return std::nullopt;
  return std::pair(*left, *right);
}

Survey::Survey(const Bag& bag, const BagLayout& layout)
    : bag_(bag), glimpses_(bag.topics().size()) {
  TopicSet wanted;
  for (const Topic& topic : bag.topics()) {
    wanted.push_back(MessagesWanted(topic) > 0 && topic.count != 0U);
  }
  const std::unique_ptr<Cursor> cursor = bag.Read();
  for (auto left = std::ranges::count(wanted, true); left > 0;) {
    const std::optional<Message> message = cursor->Next(wanted);
    if (!message) break;
    if (Look(*message, layout)) continue;
    wanted[message->topic] = false;
    --left;
  }
}

// Returns whether more of the topic is to be seen.
bool Survey::Look(const Message& message, const BagLayout& layout) {
  const Topic& about = topic(message.topic);
  Glimpse& glimpse = glimpses_[message.topic];
  try {
    const bool has_header = about.type != Transform::kName && about.type != Float32::kName;
    const Header header = has_header ? Decode<Header>(message.data, about.encoding) : Header();
    glimpse.stamps.push_back(header.stamp);
    glimpse.log_times.push_back(message.log_time);
    std::string lack;
    if (about.type == CameraInfo::kName) {
      if (Decode<CameraInfo>(message.data, about.encoding).k[0] == 0) lack = "it is not calibrated";
    } else if (about.type == JointState::kName) {
      const auto joints = Decode<JointState>(message.data, about.encoding);
      if (!FindWheels(joints.name, layout) || joints.position.size() != joints.name.size()) {
        lack = fmt::format("it has no angles of a left and a right wheel among the joints {}",
                           detail::Quote(detail::Join(joints.name, ", ")));
      }
    }
    if (!glimpse.first) glimpse.remark = lack;
    if (!glimpse.first && lack.empty()) {
      glimpse.first = message;
      glimpse.frame = FrameName(header.frame_id);
    }
  } catch (const InputError& error) {
    if (!glimpse.first) glimpse.remark = error.what();
    return false;
  }
  const std::size_t seen = glimpse.stamps.size();
  return seen != about.count && seen < (glimpse.first ? MessagesWanted(about) : kMaxTries);
}

int Survey::Find(std::string_view name, std::string_view type) const {
  for (int i = 0; i < std::ssize(glimpses_); ++i) {
    if (topic(i).name == name && topic(i).type == type && glimpses_[i].first) return i;
  }
  return kNone;
}

bool Survey::Passes(const Need& need, int topic) {
  if (!glimpses_[topic].first) return false;
  try {
    if (need.check) need.check(topic);
  } catch (const InputError& error) {
    glimpses_[topic].remark = error.what();
    return false;
  }
  return true;
}

int Survey::Grant(const Need& need) {
  const std::string name = fmt::format("/{}", FrameName(*need.wish));
  std::string problem = "there is no such topic";
  for (int i = 0; i < std::ssize(glimpses_); ++i) {
    if (topic(i).name != name) continue;
    if (std::ranges::count(need.types, topic(i).type) == 0) {
      problem = fmt::format("it is a {}, not a {}", topic(i).type, fmt::join(need.types, " or "));
    } else if (Passes(need, i)) {
      return i;
    } else {
      problem = glimpses_[i].remark.empty() ? "it has no messages" : glimpses_[i].remark;
    }
  }
  throw InputError(fmt::format("{}: recording.topics.{} names {}, but {}\nIts topics: {}",
                               bag_.name(), need.stream, detail::Quote(name), problem,
                               ListTopics(bag_)));
}

int Survey::Choose(const Need& need) {
  if (need.wish) return detail::ToLower(*need.wish) == "none" ? kNone : Grant(need);
  std::vector<std::tuple<int, std::size_t, std::string_view, int>> ranking;  // The best is least.
  for (int i = 0; need.rank && i < std::ssize(glimpses_); ++i) {
    if (std::ranges::count(need.types, topic(i).type) == 0) continue;
    const std::string& name = topic(i).name;
    if (const auto rank = need.rank(i)) ranking.emplace_back(-*rank, name.size(), name, i);
  }
  std::ranges::sort(ranking);
  for (auto at = ranking.begin(); at != ranking.end(); ++at) {
    const auto [rank, size, name, best] = *at;
    if (!Passes(need, best)) continue;
    if (const auto next = at + 1; next != ranking.end() && std::get<0>(*next) == rank &&
                                  glimpses_[std::get<3>(*next)].first) {
      Warn(fmt::format(
          "{} plays as {}, and {} could too; choose with --set recording.topics.{}=TOPIC", name,
          need.stream, std::get<2>(*next), need.stream));
    }
    return best;
  }
  for (const auto& [rank, size, name, refused] : ranking) {
    const std::string& remark = glimpses_[refused].remark;
    if (!remark.empty()) Warn(fmt::format("{}: {} is left out: {}", bag_.name(), name, remark));
  }
  return kNone;
}

}  // namespace skopos::recording::ros
