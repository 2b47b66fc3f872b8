#include "bags/mcap_reader.hpp"

#include <utility>

#include "bags/compression.hpp"
#include "bags/mcap_format.hpp"

namespace skopos::recording {
namespace {

using mcap::kFooterBytes;
using mcap::kMagic;
using mcap::kPrefixBytes;
using mcap::Op;

constexpr std::uint64_t kLooseBlockBytes = 1 << 20;  // Of messages that are in no chunk.

// Calls `visit` with each record's opcode and content. Of cut bytes, with the whole ones.
template <class Visit>
void ForEachRecord(std::string_view bytes, bool is_cut, const Visit& visit) {
  for (ByteReader reader(bytes); reader.rest().size() >= (is_cut ? kPrefixBytes : 1);) {
    const auto op = reader.Get<Op>();
    const auto length = reader.Get<std::uint64_t>();
    if (is_cut && (op == Op::kInvalid || length > reader.rest().size())) return;
    visit(op, ByteReader(reader.Take(length)));
  }
}

// From the start of a chunk's record to its own records.
std::string UnpackChunk(std::string_view record, bool is_cut) {
  ByteReader reader(record);
  reader.Take(1);
  const auto length = reader.Get<std::uint64_t>();
  if (!is_cut && length != reader.rest().size()) {
    throw InputError(fmt::format("its length field says {} bytes, and the index {}", length,
                                 reader.rest().size()));
  }
  reader.Take(16);
  const auto size = reader.Get<std::uint64_t>();
  const auto stated_crc = reader.Get<std::uint32_t>();
  const std::string_view compression = reader.Counted();
  const auto packed_size = reader.Get<std::uint64_t>();
  std::string records =
      Unpack({compression, is_cut ? reader.rest() : reader.Take(packed_size), size, is_cut});
  if (is_cut || stated_crc == 0) return records;
  if (const std::uint32_t crc = Crc32(records); crc != stated_crc) {
    throw InputError(fmt::format("it is damaged: its CRC is {:08x}, not {:08x}", crc, stated_crc));
  }
  return records;
}

class McapFile final : public BagFile {
 public:
  McapFile(InputFile file, Catalogue& catalogue) : file_(std::move(file)), catalogue_(catalogue) {
    const std::uint64_t tail_bytes = kFooterBytes + kMagic.size();
    const std::string tail = file_.ReadUpTo(file_.size() - tail_bytes, tail_bytes);
    is_closed_ = tail.ends_with(kMagic) && static_cast<Op>(tail.front()) == Op::kFooter;
    try {
      const std::uint64_t at = file_.size() - tail_bytes;
      if (is_closed_ && file_.At("footer", at, [&] { return ReadSummary(tail, at); })) return;
    } catch (const InputError& error) {
      catalogue_.damage.push_back(
          fmt::format("{}; the file is read without its index", error.what()));
    }
    Scan();
  }

  std::unique_ptr<Cursor> Read(const Block& block, Time /*from*/) const override {
    return file_.At("chunk", block.offset, [&] {
      auto cursor = std::make_unique<ChunkCursor>(Load(block));
      ForEachRecord(cursor->bytes(), block.is_cut, [&](Op op, ByteReader content) {
        if (op != Op::kMessage) return;
        const auto [topic, time] = ReadMessageHead(content);
        cursor->Add(topic, time, content.rest());
      });
      return cursor;
    });
  }

 private:
  struct Prefix {
    Op op = Op::kInvalid;
    std::uint64_t length = 0;
    std::string start;  // Of the content.
  };

  std::string Load(const Block& block) const {
    std::string bytes = file_.Read(block.offset, block.length);
    if (bytes.starts_with(static_cast<char>(Op::kMessage))) return bytes;
    if (!bytes.starts_with(static_cast<char>(Op::kChunk))) throw InputError("it is no chunk");
    return UnpackChunk(bytes, block.is_cut);
  }

  std::pair<int, Time> ReadMessageHead(ByteReader& content) const {
    ByteReader head(content.Take(mcap::kMessageHeadBytes));
    const auto channel = head.Get<std::uint16_t>();
    if (!topics_.contains(channel)) {
      throw InputError(fmt::format("a message is on channel {}, which is not defined", channel));
    }
    head.Take(4);
    return {topics_.at(channel), LogTime(head.Get<std::uint64_t>())};
  }

  void Define(Op op, ByteReader content) {
    if (op != Op::kSchema && op != Op::kChannel) return;
    const auto id = content.Get<std::uint16_t>();
    if (op == Op::kSchema) {
      types_[id] = content.Counted();
      return;
    }
    const auto type = types_.find(content.Get<std::uint16_t>());
    const std::string_view name = content.Counted();
    if (type == types_.end()) return;  // A summary may leave the schemas out.
    topics_.try_emplace(id, catalogue_.Find(name, type->second, content.Counted()));
  }

  // Returns false if it does not index the messages.
  bool ReadSummary(std::string_view tail, std::uint64_t footer_offset) {
    ByteReader footer(tail.substr(kPrefixBytes));
    const auto start = footer.Get<std::uint64_t>();
    footer.Take(8);
    const auto stated_crc = footer.Get<std::uint32_t>();
    if (start == 0) return false;
    if (start > footer_offset) throw InputError("it puts the index past the file's end");
    const std::string summary = file_.Read(start, footer_offset - start);
    if (stated_crc != 0 && Crc32(tail.substr(0, kFooterBytes - 4), Crc32(summary)) != stated_crc) {
      throw InputError("the index has a bad CRC");
    }
    for (const Op kind : {Op::kSchema, Op::kChannel}) {
      ForEachRecord(summary, false, [&](Op op, ByteReader content) {
        if (op == kind) Define(op, content);
      });
    }
    std::vector<Block> blocks;
    std::optional<ByteReader> counts;
    ForEachRecord(summary, false, [&](Op op, ByteReader content) {
      if (op == Op::kChunkIndex) blocks.push_back(ReadChunkIndex(content));
      if (op != Op::kStatistics) return;
      content.Take(42);
      counts.emplace(content.Counted());
    });
    if (blocks.empty() || topics_.empty()) return false;
    if (counts && !counts->empty()) ReadCounts(*counts);
    catalogue_.blocks.insert(catalogue_.blocks.end(), blocks.begin(), blocks.end());
    return true;
  }

  Block ReadChunkIndex(ByteReader content) const {
    Block block{.first = LogTime(content.Get<std::uint64_t>()),
                .last = LogTime(content.Get<std::uint64_t>()),
                .offset = content.Get<std::uint64_t>(),
                .length = content.Get<std::uint64_t>()};
    for (ByteReader indexes(content.Counted()); !indexes.empty(); indexes.Take(8)) {
      const auto topic = topics_.find(indexes.Get<std::uint16_t>());
      if (topic != topics_.end()) block.topic_bits |= TopicBit(topic->second);
    }
    if (block.topic_bits == 0) block.topic_bits = ~block.topic_bits;
    return block;
  }

  void ReadCounts(ByteReader counts) {
    for (const auto& [channel, topic] : topics_) catalogue_.Count(topic, 0);
    while (counts.rest().size() >= 10) {
      const auto topic = topics_.find(counts.Get<std::uint16_t>());
      const auto count = counts.Get<std::uint64_t>();
      if (topic != topics_.end()) catalogue_.Count(topic->second, count);
    }
  }

  Prefix ReadPrefix(std::uint64_t offset) const {
    const std::string bytes = file_.ReadUpTo(offset, kPrefixBytes + mcap::kMessageHeadBytes);
    if (bytes.size() < kPrefixBytes) return {};
    ByteReader reader(bytes);
    return {reader.Get<Op>(), reader.Get<std::uint64_t>(), std::string(reader.rest())};
  }

  bool Fits(std::uint64_t offset, const Prefix& prefix) const {
    return prefix.op != Op::kInvalid && prefix.length <= file_.size() - offset - kPrefixBytes;
  }

  void Scan() {
    std::uint64_t offset = kMagic.size();
    while (true) {
      const Prefix prefix = ReadPrefix(offset);
      if (prefix.op == Op::kDataEnd || prefix.op == Op::kFooter) break;
      const char* what = prefix.op == Op::kChunk ? "chunk" : "record";
      if (!file_.At(what, offset, [&] { return ScanRecord(offset, prefix); })) break;
      offset += kPrefixBytes + prefix.length;
    }
    for (const auto& [channel, topic] : topics_) catalogue_.Count(topic, 0);
    if (!is_closed_) catalogue_.ReportCut(file_.name(), offset);
  }

  // Returns false where the file breaks off.
  bool ScanRecord(std::uint64_t offset, const Prefix& prefix) {
    if (prefix.op != Op::kAttachment && prefix.op != Op::kInvalid) {
      CheckRecordSize(prefix.length, "its length");
    }
    if (!Fits(offset, prefix)) {
      if (is_closed_) throw InputError("its opcode is 0, or its length goes past the file's end");
      if (prefix.op == Op::kChunk) Salvage({.offset = offset, .length = file_.size() - offset});
      return false;
    }
    const Block block{.offset = offset, .length = kPrefixBytes + prefix.length};
    if (prefix.op == Op::kChunk) return ScanChunk(block, prefix);
    if (prefix.op == Op::kMessage) {
      AddLoose(block, ByteReader(std::string_view(prefix.start).substr(0, prefix.length)));
    } else if (prefix.op == Op::kSchema || prefix.op == Op::kChannel) {
      Define(prefix.op, ByteReader(file_.Read(offset + kPrefixBytes, prefix.length)));
    }
    return true;
  }

  void AddLoose(const Block& message, ByteReader head) {
    std::vector<Block>& blocks = catalogue_.blocks;
    if (loose_end_ != message.offset || blocks.back().length > kLooseBlockBytes) {
      blocks.push_back({.offset = message.offset});
    }
    const auto [topic, time] = ReadMessageHead(head);
    blocks.back().Include(topic, time);
    blocks.back().length += message.length;
    loose_end_ = message.offset + message.length;
    catalogue_.Count(topic, 1);
  }

  bool ScanChunk(const Block& block, const Prefix& prefix) {
    if (AddByIndexes(block, ByteReader(prefix.start))) return true;
    try {
      AddByContent(block);
    } catch (const InputError&) {
      // A power cut can leave zeros in place of the last bytes.
      if (is_closed_ || ReadPrefix(block.offset + block.length).op != Op::kInvalid) throw;
      return false;
    }
    return true;
  }

  // The Message Index records after a chunk spare unpacking it, if they are all there and their
  // channels are known.
  bool AddByIndexes(Block block, ByteReader head) {
    std::vector<std::pair<std::uint16_t, std::uint32_t>> counts;
    std::uint64_t offset = block.offset + block.length;
    Prefix next = ReadPrefix(offset);
    for (; next.op == Op::kMessageIndex && Fits(offset, next); next = ReadPrefix(offset)) {
      ByteReader index(next.start);
      const auto channel = index.Get<std::uint16_t>();
      counts.emplace_back(channel, index.Get<std::uint32_t>() / 16);
      offset += kPrefixBytes + next.length;
    }
    if (counts.empty() || next.op == Op::kInvalid || next.op == Op::kMessageIndex) return false;
    const auto is_known = [&](const auto& count) { return topics_.contains(count.first); };
    if (!std::ranges::all_of(counts, is_known)) return false;

    block.first = LogTime(head.Get<std::uint64_t>());
    block.last = LogTime(head.Get<std::uint64_t>());
    for (const auto& [channel, count] : counts) {
      block.topic_bits |= TopicBit(topics_.at(channel));
      catalogue_.Count(topics_.at(channel), count);
    }
    catalogue_.blocks.push_back(block);
    unopened_.push_back(block);
    return true;
  }

  void AddByContent(Block block) {
    ForEachRecord(Load(block), block.is_cut, [&](Op op, ByteReader content) {
      if (!IsDefined(op, content)) DefineUnopened();
      if (op != Op::kMessage) return Define(op, content);
      const auto [topic, time] = ReadMessageHead(content);
      block.Include(topic, time);
      catalogue_.Count(topic, 1);
    });
    if (block.topic_bits != 0) catalogue_.blocks.push_back(block);
  }

  // Whether a message's channel, or a channel's schema, is known.
  bool IsDefined(Op op, ByteReader content) const {
    if (op == Op::kMessage) return topics_.contains(content.Get<std::uint16_t>());
    if (op != Op::kChannel) return true;
    content.Take(2);
    return types_.contains(content.Get<std::uint16_t>());
  }

  void DefineUnopened() {
    for (const Block& block : std::exchange(unopened_, {})) {
      ForEachRecord(Load(block), false, [&](Op op, ByteReader content) { Define(op, content); });
    }
  }

  // Whatever whole messages the start of a chunk gives.
  void Salvage(Block block) {
    block.is_cut = true;
    try {
      AddByContent(block);
    } catch (const InputError&) {
      return;  // Too little of it is there; the warning about the cut says enough.
    }
  }

  InputFile file_;
  Catalogue& catalogue_;
  bool is_closed_ = false;
  std::map<std::uint16_t, std::string> types_ = {{0, ""}};  // By schema; 0 is none.
  std::map<std::uint16_t, int> topics_;                     // By channel.
  std::vector<Block> unopened_;
  std::uint64_t loose_end_ = 0;
};

}  // namespace

std::unique_ptr<BagFile> OpenMcap(InputFile file, Catalogue& catalogue) {
  return std::make_unique<McapFile>(std::move(file), catalogue);
}

}  // namespace skopos::recording
