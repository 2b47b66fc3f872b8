#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/time.hpp"

// What the containers have in common: MCAP, rosbag2's SQLite and ROS 1 bags.
namespace skopos::recording {

struct Topic {
  std::string name;      // With a leading slash.
  std::string type;      // As "sensor_msgs/Image", for ROS 2 too.
  std::string encoding;  // Such as "cdr" or "ros1".
  std::optional<std::uint64_t> count;
};

struct Message {
  int topic = 0;  // An index into the bag's topics.
  Time log_time{};
  std::string data;
};

using TopicSet = std::vector<bool>;  // By index.

// Messages in the order of their log times.
class Cursor {
 public:
  virtual ~Cursor() = default;

  // From one call to the next, topics may leave the set but not join it.
  virtual std::optional<Message> Next(const TopicSet& wanted) = 0;

  virtual std::uint64_t held_bytes() const { return 0; }
};

// A part of a file that is read as a whole. Blocks may overlap in time.
struct Block {
  Time first = Time::max();
  Time last = Time::min();
  std::uint64_t topic_bits = 0;  // TopicBit of each topic that it may hold.
  std::uint64_t offset = 0;
  std::uint64_t length = 0;
  bool is_cut = false;
  int file = 0;

  void Include(int topic, Time time);
};

inline std::uint64_t TopicBit(int topic) { return std::uint64_t{1} << (topic % 64); }

// Held back from the end of the range, so that sums of times cannot overflow.
inline Time LogTime(std::uint64_t nanoseconds) {
  return Time(std::min<std::uint64_t>(nanoseconds, 4'200'000'000'000'000'000));
}

// What the files of a bag hold. Each adds to it when it is opened.
class Catalogue {
 public:
  std::vector<Topic> topics;
  std::vector<Block> blocks;
  std::vector<std::string> damage;  // Warnings, of what was survived.

  // The index of the topic, which is added if it is new.
  int Find(std::string_view name, std::string_view type, std::string_view encoding);

  void Count(int topic, std::uint64_t more) {
    topics[topic].count = topics[topic].count.value_or(0) + more;
  }

  // For a file that was never closed.
  void ReportCut(std::string_view file, std::uint64_t whole_bytes);

 private:
  std::map<std::string, int> indices_;
};

class BagFile {
 public:
  virtual ~BagFile() = default;

  // The block's messages; those before `from` may be left out. Throws InputError, naming the place.
  virtual std::unique_ptr<Cursor> Read(const Block& block, Time from) const = 0;
};

// The messages of an unpacked chunk.
class ChunkCursor final : public Cursor {
 public:
  explicit ChunkCursor(std::string bytes) : bytes_(std::move(bytes)) {}

  std::string_view bytes() const { return bytes_; }

  // `data` lies within the bytes.
  void Add(int topic, Time log_time, std::string_view data) {
    entries_.push_back({topic, log_time, data});
  }

  std::optional<Message> Next(const TopicSet& wanted) override;
  std::uint64_t held_bytes() const override { return bytes_.size(); }

 private:
  struct Entry {
    int topic;
    Time log_time;
    std::string_view data;
  };

  std::string bytes_;
  std::vector<Entry> entries_;
  std::size_t next_ = 0;
};

}  // namespace skopos::recording
