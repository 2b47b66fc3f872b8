#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "ros/wire.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::test {

// Makes other programs' bags byte by byte from the formats' specifications, with none of our
// writer's code.
class BagBuilder {
 public:
  struct Entry {
    std::string topic;
    std::string type;
    Time log_time;
    std::string data;
  };

  std::vector<Entry> entries;
  std::string encoding = "cdr";

  template <class T>
  void Add(const std::string& topic, Time log_time, const T& message) {
    entries.push_back({topic, std::string(T::kName), log_time, recording::ros::Encode(message)});
  }

  // With that many messages in each uncompressed chunk, or with no chunks. It has no index.
  std::string Mcap(std::size_t per_chunk = 0) const;

  // As a recording that was never closed leaves it, with one open chunk.
  std::string UnfinishedRos1() const;

  std::string ClosedRos1() const;  // One chunk, with an index.

  void WriteSqlite(const std::filesystem::path& file) const;

 private:
  // The chunk's records. Those of the connections go to `connections` too.
  std::string Ros1Records(std::vector<std::string>& connections) const;
};

std::string McapRecord(int op, const std::string& content);
std::string McapChunk(std::uint64_t size, std::uint32_t crc, const std::string& compression,
                      const std::string& records);
std::string Zstd(const std::string& bytes);

// Collects warnings while it lives.
struct Warnings {
  std::string text;
  detail::WarningScope scope{[this](std::string_view words) { (text += words) += '\n'; }};
};

std::vector<Sample> PlayAll(Rig& rig);

}  // namespace skopos::test
