#include "recording/bag_builder.hpp"

#include <gtest/gtest.h>
#include <sqlite3.h>
#include <zstd.h>

#include <map>

namespace skopos::test {
namespace {

template <class Number>
std::string Little(Number number) {
  std::string bytes;
  for (std::size_t i = 0; i < sizeof(Number); ++i) bytes += static_cast<char>(number >> (8 * i));
  return bytes;
}

std::string U16(std::size_t number) { return Little(static_cast<std::uint16_t>(number)); }
std::string U32(std::size_t number) { return Little(static_cast<std::uint32_t>(number)); }
std::string U64(std::uint64_t number) { return Little(number); }
std::string Text(const std::string& text) { return U32(text.size()) + text; }

std::string Ros1Record(int op, const std::map<std::string, std::string>& fields,
                       const std::string& data) {
  std::string header = Text(fmt::format("op={:c}", op));
  for (const auto& [name, value] : fields) header += Text(fmt::format("{}={}", name, value));
  return Text(header) + Text(data);
}

std::string Ros1Time(Time time) {
  return U32(time.count() / 1'000'000'000) + U32(time.count() % 1'000'000'000);
}

std::string Ros1Start(std::size_t index_offset, std::size_t chunks) {
  return fmt::format(
      "#ROSBAG V2.0\n{}",
      Ros1Record(3, {{"index_pos", U64(index_offset)}, {"chunk_count", U32(chunks)}}, "  "));
}

}  // namespace

std::string McapRecord(int op, const std::string& content) {
  return fmt::format("{:c}{}{}", op, U64(content.size()), content);
}

std::string McapChunk(std::uint64_t size, std::uint32_t crc, const std::string& compression,
                      const std::string& records) {
  return McapRecord(6, U64(0) + U64(0) + U64(size) + U32(crc) + Text(compression) +
                           U64(records.size()) + records);
}

std::string Zstd(const std::string& bytes) {
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  packed.resize(ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 1));
  return packed;
}

std::string BagBuilder::Mcap(std::size_t per_chunk) const {
  const std::string magic = "\x89MCAP0\r\n";
  std::string file = magic + McapRecord(1, Text("ros2") + Text("test"));
  std::map<std::string, std::size_t> channels;
  std::string records;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Entry& entry = entries[i];
    const auto [channel, is_new] = channels.emplace(entry.topic, channels.size() + 1);
    const std::string id = U16(channel->second);
    if (is_new) {
      records += McapRecord(3, id + Text(entry.type) + Text("ros2msg") + Text(""));
      records += McapRecord(
          4, fmt::format("{0}{0}{1}{2}{3}", id, Text(entry.topic), Text(encoding), U32(0)));
    }
    records += McapRecord(5, id + U32(0) + U64(entry.log_time.count()) + U64(0) + entry.data);
    if (per_chunk > 0 && ((i + 1) % per_chunk == 0 || i + 1 == entries.size())) {
      file += McapChunk(records.size(), 0, "", records);
      records.clear();
    }
  }
  return file + records + McapRecord(15, U32(0)) + McapRecord(2, std::string(20, '\0')) + magic;
}

std::string BagBuilder::Ros1Records(std::vector<std::string>& connections) const {
  std::string records;
  std::map<std::string, std::size_t> ids;
  for (const Entry& entry : entries) {
    const auto [id, is_new] = ids.emplace(entry.topic, ids.size());
    if (is_new) {
      records += connections.emplace_back(Ros1Record(
          7, {{"conn", U32(id->second)}, {"topic", entry.topic}}, Text("type=" + entry.type)));
    }
    records +=
        Ros1Record(2, {{"conn", U32(id->second)}, {"time", Ros1Time(entry.log_time)}}, entry.data);
  }
  return records;
}

std::string BagBuilder::UnfinishedRos1() const {
  std::vector<std::string> connections;
  return Ros1Start(0, 0) + Ros1Record(5, {{"compression", "none"}, {"size", U32(0)}}, "") +
         Ros1Records(connections);
}

std::string BagBuilder::ClosedRos1() const {
  std::vector<std::string> connections;
  const std::string records = Ros1Records(connections);
  const std::string chunk =
      Ros1Record(5, {{"compression", "none"}, {"size", U32(records.size())}}, records);
  const std::size_t start = Ros1Start(0, 0).size();
  std::string file = Ros1Start(start + chunk.size(), 1) + chunk;
  std::string counts;
  for (std::size_t id = 0; id < connections.size(); ++id) {
    file += connections[id];
    counts += U32(id) + U32(entries.size() / connections.size());
  }
  const auto [first, last] = std::ranges::minmax(entries, {}, &Entry::log_time);
  return file + Ros1Record(6,
                           {{"chunk_pos", U64(start)},
                            {"start_time", Ros1Time(first.log_time)},
                            {"end_time", Ros1Time(last.log_time)}},
                           counts);
}

void BagBuilder::WriteSqlite(const std::filesystem::path& file) const {
  std::string script =
      "PRAGMA page_size = 512; PRAGMA synchronous = OFF; BEGIN;"
      "CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format "
      "TEXT);"
      "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data "
      "BLOB);"
      "CREATE INDEX timestamp_idx ON messages (timestamp ASC);";
  std::map<std::string, std::size_t> topics;
  for (const Entry& entry : entries) {
    const auto [topic, is_new] = topics.emplace(entry.topic, topics.size() + 1);
    if (is_new) {
      script += fmt::format("INSERT INTO topics VALUES({}, '{}', '{}', 'cdr');", topic->second,
                            entry.topic, entry.type);
    }
    const std::vector<std::uint8_t> bytes(entry.data.begin(), entry.data.end());
    script += fmt::format("INSERT INTO messages VALUES(NULL, {}, {}, x'{:02x}');", topic->second,
                          entry.log_time.count(), fmt::join(bytes, ""));
  }
  std::filesystem::create_directories(file.parent_path());
  sqlite3* database = nullptr;
  sqlite3_open(file.c_str(), &database);
  EXPECT_EQ(sqlite3_exec(database, script.append("COMMIT;").c_str(), nullptr, nullptr, nullptr),
            SQLITE_OK);
  sqlite3_close(database);
}

std::vector<Sample> PlayAll(Rig& rig) {
  std::vector<Sample> samples;
  while (std::optional<Sample> sample = rig.Next()) samples.push_back(*std::move(sample));
  return samples;
}

}  // namespace skopos::test
