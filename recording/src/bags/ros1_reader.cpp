#include "bags/ros1_reader.hpp"

#include <utility>

#include "bags/compression.hpp"

namespace skopos::recording {
namespace {

constexpr std::string_view kVersionLine = "#ROSBAG V2.0\n";

enum class Op : std::uint8_t {
  kInvalid = 0,
  kMessage = 2,
  kChunk = 5,
  kChunkInfo = 6,
  kConnection = 7,
};

// A run of `name=value`, each after its length.
class Fields {
 public:
  explicit Fields(std::string_view bytes) : bytes_(bytes) {}

  std::optional<std::string_view> Find(std::string_view name) const {
    for (ByteReader reader(bytes_); !reader.empty();) {
      const std::string_view field = reader.Counted();
      if (field.starts_with(name) && field.substr(name.size()).starts_with('=')) {
        return field.substr(name.size() + 1);
      }
    }
    return std::nullopt;
  }

  std::string_view Text(std::string_view name) const {
    const std::optional<std::string_view> value = Find(name);
    if (!value) throw InputError(fmt::format("a record lacks its field '{}'", name));
    return *value;
  }

  template <class Number>
  Number Get(std::string_view name) const {
    return ByteReader(Text(name)).Get<Number>();
  }

  Time GetTime(std::string_view name) const {
    const auto both = Get<std::uint64_t>(name);
    return LogTime((both & 0xFFFFFFFF) * 1'000'000'000 + (both >> 32));
  }

 private:
  std::string_view bytes_;
};

bool StartsWithCounted(ByteReader reader) {
  if (reader.rest().size() < 4) return false;
  const auto count = reader.Get<std::uint32_t>();
  return count <= reader.rest().size();
}

// Calls `visit` with each record's fields and data. Of cut bytes, with the whole ones.
template <class Visit>
void ForEachRecord(std::string_view bytes, bool is_cut, const Visit& visit) {
  for (ByteReader reader(bytes); !reader.empty();) {
    if (is_cut && !StartsWithCounted(reader)) return;
    const std::string_view header = reader.Counted();
    if (is_cut && (header.empty() || !StartsWithCounted(reader))) return;
    visit(Fields(header), reader.Counted());
  }
}

class Ros1File final : public BagFile {
 public:
  Ros1File(InputFile file, Catalogue& catalogue) : file_(std::move(file)), catalogue_(catalogue) {
    if (file_.ReadUpTo(0, kVersionLine.size()) != kVersionLine) {
      throw InputError(fmt::format("{} is a ROS 1 bag of another version than 2.0", file_.name()));
    }
    const Head head = file_.At("header", kVersionLine.size(), [&] { return ReadBagHeader(); });
    const bool is_closed = index_offset_ != 0 && index_offset_ <= file_.size();
    try {
      if (is_closed) {
        file_.At("index", index_offset_, [&] { ReadIndex(); });
        return;
      }
    } catch (const InputError& error) {
      catalogue_.damage.push_back(fmt::format("{}; the file is read without it", error.what()));
    }
    Scan(head.end(), is_closed);
  }

  std::unique_ptr<Cursor> Read(const Block& block, Time /*from*/) const override {
    return file_.At("chunk", block.offset, [&] {
      auto cursor = std::make_unique<ChunkCursor>(Load(block));
      ForEachRecord(cursor->bytes(), block.is_cut, [&](Fields fields, std::string_view data) {
        if (fields.Get<Op>("op") != Op::kMessage) return;
        cursor->Add(TopicOf(fields.Get<std::uint32_t>("conn")), fields.GetTime("time"), data);
      });
      return cursor;
    });
  }

 private:
  // A record without its data.
  struct Head {
    std::string header;
    std::uint64_t data_offset = 0;
    std::uint64_t data_size = 0;

    std::uint64_t end() const { return data_offset + data_size; }
  };

  Head ReadHead(std::uint64_t offset) const {
    const std::uint64_t size = ByteReader(file_.Read(offset, 4)).Get<std::uint32_t>();
    return {file_.Read(offset + 4, size), offset + size + 8,
            ByteReader(file_.Read(offset + 4 + size, 4)).Get<std::uint32_t>()};
  }

  Head ReadBagHeader() {
    Head head = ReadHead(kVersionLine.size());
    const Fields fields(head.header);
    if (!fields.Find("encryptor").value_or("NoEncryptor").ends_with("NoEncryptor")) {
      throw InputError("the bag is encrypted; run `rosbag decrypt` first");
    }
    index_offset_ = fields.Get<std::uint64_t>("index_pos");
    chunk_count_ = fields.Get<std::uint32_t>("chunk_count");
    return head;
  }

  // A chunk that was still open states no sizes, and goes on to the file's end.
  std::string Load(const Block& block) const {
    const Head head = ReadHead(block.offset);
    const Fields fields(head.header);
    if (fields.Get<Op>("op") != Op::kChunk) throw InputError("it is no chunk");
    const std::string data = file_.Read(
        head.data_offset, block.is_cut ? file_.size() - head.data_offset : head.data_size);
    Packed packed{.compression = fields.Text("compression"), .bytes = data, .is_cut = block.is_cut};
    if (!block.is_cut) packed.size = fields.Get<std::uint32_t>("size");
    return Unpack(packed);
  }

  int TopicOf(std::uint32_t connection) const {
    const auto found = topics_.find(connection);
    if (found != topics_.end()) return found->second;
    throw InputError(fmt::format("connection {} is not defined", connection));
  }

  void Connect(Fields fields, std::string_view data) {
    const int topic = catalogue_.Find(fields.Text("topic"), Fields(data).Text("type"), "ros1");
    topics_.try_emplace(fields.Get<std::uint32_t>("conn"), topic);
  }

  void ReadIndex() {
    std::vector<Block> blocks;
    std::map<int, std::uint64_t> counts;
    const std::string index = file_.Read(index_offset_, file_.size() - index_offset_);
    ForEachRecord(index, false, [&](Fields fields, std::string_view data) {
      const auto op = fields.Get<Op>("op");
      if (op == Op::kConnection) Connect(fields, data);
      if (op != Op::kChunkInfo) return;
      Block& block = blocks.emplace_back(Block{.first = fields.GetTime("start_time"),
                                               .last = fields.GetTime("end_time"),
                                               .offset = fields.Get<std::uint64_t>("chunk_pos")});
      for (ByteReader reader(data); !reader.empty();) {
        const int topic = TopicOf(reader.Get<std::uint32_t>());
        block.topic_bits |= TopicBit(topic);
        counts[topic] += reader.Get<std::uint32_t>();
      }
    });
    if (blocks.size() != chunk_count_) {
      throw InputError(fmt::format("it lists {} of {} chunks", blocks.size(), chunk_count_));
    }
    for (const auto& [connection, topic] : topics_)
      catalogue_.Count(topic, std::exchange(counts[topic], 0));
    catalogue_.blocks.insert(catalogue_.blocks.end(), blocks.begin(), blocks.end());
  }

  void Scan(std::uint64_t offset, bool is_closed) {
    const std::uint64_t end = is_closed ? index_offset_ : file_.size();
    while (offset < end) {
      const std::optional<std::uint64_t> next =
          file_.At("record", offset, [&] { return ScanRecord(offset); });
      if (!next) break;
      offset = *next;
    }
    for (const auto& [connection, topic] : topics_) catalogue_.Count(topic, 0);
    if (!is_closed || offset < end) catalogue_.ReportCut(file_.name(), offset);
  }

  // Returns the next record's offset, or nothing where the file breaks off.
  std::optional<std::uint64_t> ScanRecord(std::uint64_t offset) {
    if (file_.size() - offset < 8) return std::nullopt;
    const std::uint64_t header_size = ByteReader(file_.Read(offset, 4)).Get<std::uint32_t>();
    CheckRecordSize(header_size, "its length");
    if (header_size == 0 || header_size > file_.size() - offset - 8) return std::nullopt;
    const Head head = ReadHead(offset);
    CheckRecordSize(head.data_size, "its length");
    const bool is_cut = head.end() > file_.size();
    if (Fields(head.header).Get<Op>("op") != Op::kChunk) {
      return is_cut ? std::nullopt : std::optional(head.end());
    }
    const Block block{.offset = offset, .is_cut = is_cut || head.data_size == 0};
    try {
      AddByContent(block);
    } catch (const InputError&) {
      if (!block.is_cut) throw;
    }
    return block.is_cut ? std::nullopt : std::optional(head.end());
  }

  void AddByContent(Block block) {
    ForEachRecord(Load(block), block.is_cut, [&](Fields fields, std::string_view data) {
      const auto op = fields.Get<Op>("op");
      if (op == Op::kConnection) Connect(fields, data);
      if (op != Op::kMessage) return;
      const int topic = TopicOf(fields.Get<std::uint32_t>("conn"));
      block.Include(topic, fields.GetTime("time"));
      catalogue_.Count(topic, 1);
    });
    if (block.topic_bits != 0) catalogue_.blocks.push_back(block);
  }

  InputFile file_;
  Catalogue& catalogue_;
  std::uint64_t index_offset_ = 0;
  std::uint32_t chunk_count_ = 0;
  std::map<std::uint32_t, int> topics_;  // By connection.
};

}  // namespace

std::unique_ptr<BagFile> OpenRos1Bag(InputFile file, Catalogue& catalogue) {
  return std::make_unique<Ros1File>(std::move(file), catalogue);
}

}  // namespace skopos::recording
