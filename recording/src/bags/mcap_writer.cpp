#include "bags/mcap_writer.hpp"

#include <fcntl.h>
#include <zstd.h>

#include <stdexcept>
#include <utility>

#include "bags/compression.hpp"
#include "bags/mcap_format.hpp"
#include "skopos/core/version.hpp"

namespace skopos::recording {
namespace {

using mcap::Op;

constexpr std::size_t kChunkBytes = 4 << 20;
constexpr Time kChunkSpan = std::chrono::seconds(1);
constexpr int kZstdLevel = 1;
constexpr std::string_view kCompression = "zstd";

// Transient-local durability, in the numbers that every release of rosbag2 reads.
constexpr std::string_view kLatchedQos =
    "- {history: 1, depth: 1, reliability: 1, durability: 1, deadline: {sec: 0, nsec: 0}, "
    "lifespan: {sec: 0, nsec: 0}, liveliness: 0, liveliness_lease_duration: {sec: 0, nsec: 0}, "
    "avoid_ros_namespace_conventions: false}";

std::string Record(Op op, std::string_view content) {
  std::string record;
  Put(record, op, std::uint64_t{content.size()});
  return record.append(content);
}

template <class... Texts>
std::string Counted(const Texts&... texts) {
  std::string bytes;
  (PutCounted(bytes, texts), ...);
  return bytes;
}

template <class... Numbers>
std::string Bytes(Numbers... numbers) {
  std::string bytes;
  Put(bytes, numbers...);
  return bytes;
}

detail::Descriptor Create(const std::filesystem::path& file, bool overwrite) {
  std::error_code shown_by_open;
  std::filesystem::create_directories(file.parent_path(), shown_by_open);
  const std::string failure = "cannot write " + file.string();
  const int flags = O_WRONLY | O_CREAT | O_CLOEXEC | (overwrite ? O_TRUNC : O_EXCL);
  return {open(file.c_str(), flags, 0666), failure.c_str()};
}

}  // namespace

McapWriter::McapWriter(std::filesystem::path file, bool overwrite)
    : file_(std::move(file)),
      descriptor_(Create(file_, overwrite)),
      packer_(ZSTD_createCCtx(), &ZSTD_freeCCtx) {
  Emit(std::string(mcap::kMagic) +
       Record(Op::kHeader, Counted("ros2", fmt::format("{} {}", kLibrary, SKOPOS_VERSION))));
}

// Schemas and channels stand outside the chunks, so that a cut file is read without unpacking any.
std::uint16_t McapWriter::AddChannel(std::string_view topic, std::string_view type,
                                     std::string_view definition, bool is_latched) {
  std::string records;
  const auto [schema, is_new] = schema_ids_.emplace(type, schema_ids_.size() + 1);
  if (is_new) {
    const std::size_t slash = type.find('/');
    const std::string name = fmt::format("{}/msg{}", type.substr(0, slash), type.substr(slash));
    records = Record(Op::kSchema, Bytes(schema->second) + Counted(name, "ros2msg", definition));
    schemas_ += records;
  }
  const auto id = static_cast<std::uint16_t>(counts_.size() + 1);  // rosbags drops channel 0.
  counts_[id] = 0;
  const std::string metadata = Counted("offered_qos_profiles", is_latched ? kLatchedQos : "");
  const std::string channel =
      Record(Op::kChannel, Bytes(id, schema->second) + Counted(topic, "cdr", metadata));
  channels_ += channel;
  Emit(records + channel);
  return id;
}

void McapWriter::Write(std::uint16_t channel, Time log_time, std::string_view payload) {
  if (log_time - chunk_first_ >= kChunkSpan) Flush();
  if (chunk_.empty()) chunk_first_ = log_time;
  if (chunk_.empty() && chunk_count_ == 0) first_ = log_time;
  last_ = log_time;
  Put(message_indexes_[channel], log_time, std::uint64_t{chunk_.size()});
  Put(chunk_, Op::kMessage, mcap::kMessageHeadBytes + payload.size(), channel,
      static_cast<std::uint32_t>(++counts_.at(channel)), log_time, log_time);
  chunk_ += payload;
  if (chunk_.size() >= kChunkBytes) Flush();
}

void McapWriter::Flush() {
  if (chunk_.empty()) return;
  packed_.resize(std::max(packed_.size(), ZSTD_compressBound(chunk_.size())));
  const std::uint64_t size = chunk_.size();
  const std::uint64_t packed_size = ZSTD_compressCCtx(packer_.get(), packed_.data(), packed_.size(),
                                                      chunk_.data(), size, kZstdLevel);
  if (ZSTD_isError(packed_size) != 0) throw std::runtime_error(ZSTD_getErrorName(packed_size));

  const std::uint64_t start = offset_;
  const std::string head =
      Bytes(chunk_first_, last_, size, Crc32(chunk_)) + Counted(kCompression) + Bytes(packed_size);
  Emit(Bytes(Op::kChunk, head.size() + packed_size) + head);
  Emit({packed_.data(), packed_size});
  const std::uint64_t length = offset_ - start;

  std::string indexes;
  std::string index_offsets;
  for (const auto& [channel, entries] : std::exchange(message_indexes_, {})) {
    Put(index_offsets, channel, offset_ + indexes.size());
    indexes += Record(Op::kMessageIndex, Bytes(channel) + Counted(entries));
  }
  Emit(indexes);
  chunk_indexes_ +=
      Record(Op::kChunkIndex, Bytes(chunk_first_, last_, start, length) + Counted(index_offsets) +
                                  Bytes(std::uint64_t{indexes.size()}) + Counted(kCompression) +
                                  Bytes(packed_size, size));
  ++chunk_count_;
  chunk_.clear();
}

std::string McapWriter::Statistics() const {
  std::uint64_t messages = 0;
  std::string counts;
  for (const auto& [channel, count] : counts_) {
    messages += count;
    Put(counts, channel, count);
  }
  return Record(Op::kStatistics, Bytes(messages, static_cast<std::uint16_t>(schema_ids_.size()),
                                       static_cast<std::uint32_t>(counts_.size()), std::uint32_t{0},
                                       std::uint32_t{0}, chunk_count_, first_, last_) +
                                     Counted(counts));
}

void McapWriter::Close() {
  Flush();
  Emit(Record(Op::kDataEnd, Bytes(crc_)));
  crc_ = 0;
  const std::uint64_t summary_start = offset_;
  std::string group_offsets;
  const std::string statistics = Statistics();
  for (const std::string_view group :
       std::initializer_list<std::string_view>{schemas_, channels_, statistics, chunk_indexes_}) {
    if (group.empty()) continue;
    group_offsets +=
        Record(Op::kSummaryOffset, Bytes(group.front(), offset_, std::uint64_t{group.size()}));
    Emit(group);
  }
  Emit(group_offsets +
       Bytes(Op::kFooter, mcap::kFooterBytes - mcap::kPrefixBytes, summary_start, offset_));
  Emit(Bytes(crc_).append(mcap::kMagic));
  descriptor_ = {};
}

void McapWriter::Emit(std::string_view bytes) {
  crc_ = Crc32(bytes, crc_);
  offset_ += bytes.size();
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_.get(), bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) {
      const std::string cause = std::generic_category().message(errno);
      throw std::runtime_error(fmt::format("cannot write {}: {}", file_.string(), cause));
    }
    bytes.remove_prefix(written);
  }
}

}  // namespace skopos::recording
