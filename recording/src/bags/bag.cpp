#include "bags/bag.hpp"

#include <utility>

#include "bags/compression.hpp"
#include "bags/mcap_format.hpp"
#include "bags/mcap_reader.hpp"
#include "bags/ros1_reader.hpp"
#include "bags/sqlite_reader.hpp"
#include "paths.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/setting.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMagicBytes = 16;
constexpr std::size_t kMaxOpenBlocks = 1000;
constexpr std::uint64_t kMaxOpenBytes = 4 * kMaxRecordBytes;

bool HasBagExtension(const fs::path& file) {
  std::string extension = LowerExtension(file);
  if (extension == ".zstd" || extension == ".zst" || extension == ".active") {
    extension = LowerExtension(file.stem());
  }
  return extension == ".mcap" || extension == ".db3" || extension == ".bag";
}

bool HasBagMagic(std::string_view start) {
  return start.starts_with(mcap::kMagic) || start.starts_with(kSqliteMagic) ||
         start.starts_with(kRos1Magic);
}

// The files say all that metadata.yaml does, except which of them there should be.
std::vector<std::string> FindMissingFiles(const fs::path& folder) {
  std::vector<std::string> missing;
  try {
    const Setting metadata = Setting::Load(folder / "metadata.yaml");
    const Setting* files = metadata.Near("rosbag2_bagfile_information").Find("relative_file_paths");
    if (files == nullptr) return {};
    for (const Setting& entry : files->AsList()) {
      const fs::path file = folder / fs::path(entry.AsText()).filename();
      const fs::path unpacked = LowerExtension(file) == ".zstd" ? folder / file.stem() : file;
      if (!fs::exists(file) && !fs::exists(unpacked)) missing.push_back(file.string());
    }
  } catch (const InputError&) {
    return {};  // A crash leaves none.
  }
  return missing;
}

}  // namespace

std::vector<fs::path> FindBagFiles(const fs::path& path) {
  if (path.filename() == "metadata.yaml") return FindBagFiles(fs::absolute(path).parent_path());
  if (fs::is_regular_file(path)) {
    const bool is_bag = HasBagExtension(path) || HasBagMagic(ReadStart(path, kMagicBytes));
    return is_bag ? std::vector{path} : std::vector<fs::path>();
  }
  std::vector<fs::path> files = ListFolder(path);
  // `ros2 bag play` leaves an unpacked copy beside a packed file.
  std::erase_if(files, [](const fs::path& file) {
    const fs::path copy = file.parent_path() / file.stem();
    return !HasBagExtension(file) || !fs::is_regular_file(file) ||
           (HasBagExtension(copy) && fs::exists(copy));
  });
  return files;
}

// Opens each block when its time comes, and merges those that overlap.
class Bag::Merger final : public Cursor {
 public:
  Merger(const Bag& bag, Time from) : bag_(bag), from_(from) {}

  std::optional<Message> Next(const TopicSet& wanted) override {
    if (wanted != wanted_) Want(wanted);
    while (true) {
      const std::vector<Block>& blocks = bag_.catalogue_.blocks;
      while (next_block_ < blocks.size() &&
             (open_.empty() || blocks[next_block_].first <= Earliest()->head->log_time)) {
        Open(blocks[next_block_++]);
      }
      if (open_.empty()) return std::nullopt;
      const auto source = Earliest();
      Message message = *std::exchange(source->head, source->cursor->Next(wanted));
      if (!source->head) open_.erase(source);
      if (wanted[message.topic] && message.log_time >= from_) return Unpacked(std::move(message));
    }
  }

 private:
  struct Source {
    std::unique_ptr<Cursor> cursor;
    std::optional<Message> head;
  };

  void Want(const TopicSet& wanted) {
    wanted_ = wanted;
    wanted_bits_ = 0;
    for (int topic = 0; topic < std::ssize(wanted); ++topic) {
      if (wanted[topic]) wanted_bits_ |= TopicBit(topic);
    }
  }

  std::vector<Source>::iterator Earliest() {
    return std::ranges::min_element(open_, {},
                                    [](const Source& source) { return source.head->log_time; });
  }

  void Open(const Block& block) {
    if (block.last < from_ || (block.topic_bits & wanted_bits_) == 0) return;
    Source source{bag_.files_[block.file]->Read(block, from_)};
    source.head = source.cursor->Next(wanted_);
    if (source.head) open_.push_back(std::move(source));
    std::uint64_t bytes = 0;
    for (const Source& other : open_) bytes += other.cursor->held_bytes();
    if (open_.size() <= kMaxOpenBlocks && bytes <= kMaxOpenBytes) return;
    throw InputError(fmt::format("{}: more than {} chunks or {} MB overlap in time at {} s",
                                 bag_.name_, kMaxOpenBlocks, kMaxOpenBytes >> 20,
                                 detail::FormatTime(block.first)));
  }

  // rosbag2 can pack each message by itself. No CDR starts as zstd does.
  Message Unpacked(Message message) const {
    if (bag_.topics()[message.topic].encoding == "cdr" && IsZstd(message.data)) {
      message.data = Placed([&] { return bag_.Place(message); },
                            [&] { return Unpack({"zstd", message.data}); });
    }
    return message;
  }

  const Bag& bag_;
  Time from_;
  TopicSet wanted_;
  std::uint64_t wanted_bits_ = 0;
  std::size_t next_block_ = 0;
  std::vector<Source> open_;
};

Bag::Bag(const fs::path& path) : name_(path.string()) {
  const std::vector<fs::path> files = FindBagFiles(path);
  for (const fs::path& file : files) {
    if (files.size() > 1 && fs::is_empty(file)) {
      catalogue_.ReportCut(file.string(), 0);
    } else if (IsZstd(ReadStart(file, kMagicBytes))) {
      const UnpackedCopy copy({file, file.string()});
      Add(copy.path(), file.string());
    } else {
      Add(file, file.string());
    }
  }
  if (!files.empty() && files.front() != path) {
    for (const std::string& file : FindMissingFiles(files.front().parent_path())) {
      catalogue_.damage.push_back(fmt::format("{} is missing; the rest of the bag plays", file));
    }
  }
  if (files.size() > 1) kind_ += fmt::format(" in {} files", files.size());
  std::ranges::stable_sort(catalogue_.blocks, {}, &Block::first);
  for (const Block& block : catalogue_.blocks) last_ = std::max(last_, block.last);
}

void Bag::Add(const fs::path& file, const std::string& name) {
  InputFile input(file, name);
  const std::string start = input.ReadUpTo(0, kMagicBytes);
  const std::size_t first_block = catalogue_.blocks.size();
  if (start.starts_with(mcap::kMagic)) {
    kind_ = "MCAP";
    files_.push_back(OpenMcap(std::move(input), catalogue_));
  } else if (start.starts_with(kRos1Magic)) {
    kind_ = "ROS 1 bag";
    files_.push_back(OpenRos1Bag(std::move(input), catalogue_));
  } else if (start.starts_with(kSqliteMagic)) {
    kind_ = "rosbag2 SQLite";
    files_.push_back(OpenSqliteBag(file, name, catalogue_));
  } else {
    throw InputError(fmt::format(
        "{} is no bag: {}", name,
        start.empty() ? "it is empty" : "it starts as no MCAP, SQLite or ROS 1 file does"));
  }
  for (std::size_t i = first_block; i < catalogue_.blocks.size(); ++i) {
    catalogue_.blocks[i].file = static_cast<int>(files_.size()) - 1;
  }
}

std::unique_ptr<Cursor> Bag::Read(Time from) const { return std::make_unique<Merger>(*this, from); }

std::string Bag::Place(const Message& message) const {
  return fmt::format("{}: the message on {} at {} s", name_, topics()[message.topic].name,
                     detail::FormatTime(message.log_time));
}

}  // namespace skopos::recording
