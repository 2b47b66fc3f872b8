#include "ros/wire.hpp"

#include "skopos/core/detail/text.hpp"

namespace skopos::recording::ros {
namespace {

constexpr std::size_t kPrefixBytes = 4;

// CDR aligns each number to its size, counted from the end of the prefix.
std::size_t Padding(std::size_t position, std::size_t size) {
  return (size - position % size) % size;
}

}  // namespace

Reader::Reader(std::string_view bytes, std::string_view encoding)
    : bytes_(bytes), is_cdr_(encoding == "cdr") {
  if (encoding == "ros1") return;
  if (!is_cdr_) {
    throw InputError(fmt::format("the encoding {} is not supported, only cdr and ros1",
                                 detail::Quote(encoding)));
  }
  const std::string_view prefix = bytes_.Take(kPrefixBytes);
  if (prefix[0] != 0 || (prefix[1] != 0 && prefix[1] != 1)) {
    throw InputError(fmt::format("its representation {:02x}{:02x} is not plain CDR",
                                 static_cast<std::uint8_t>(prefix[0]),
                                 static_cast<std::uint8_t>(prefix[1])));
  }
  is_big_endian_ = prefix[1] == 0;
  body_size_ = bytes_.rest().size();
}

void Reader::Get(std::string& value) {
  Blob text;
  Get(text);
  if (is_cdr_ && text.ends_with('\0')) text.remove_suffix(1);
  value = text;
}

std::size_t Reader::GetCount(std::size_t most) {
  std::uint32_t count = 0;
  Get(count);
  if (count > most) {
    throw InputError(fmt::format("a list has a length of {} where at most {} fit", count, most));
  }
  return count;
}

void Reader::GetNumbers(void* numbers, std::size_t size, std::size_t count) {
  if (count == 0) return;
  if (is_cdr_) bytes_.Take(Padding(body_size_ - bytes_.rest().size(), size));
  auto* out = static_cast<char*>(numbers);
  std::ranges::copy(bytes_.Take(size * count), out);
  for (std::size_t i = 0; is_big_endian_ && i < count; ++i) {
    std::reverse(out + i * size, out + (i + 1) * size);
  }
}

void Writer::PutNumbers(const void* numbers, std::size_t size, std::size_t count) {
  if (count == 0) return;
  bytes.append(Padding(bytes.size() - kPrefixBytes, size), '\0');
  bytes.append(static_cast<const char*>(numbers), size * count);
}

bool SchemaWriter::Begin(std::string_view type) {
  const bool is_new = definitions_.try_emplace(type).second;
  if (is_new) open_.push_back(type);
  return is_new;
}

void SchemaWriter::AddField(std::string_view type, std::string_view name) {
  definitions_[open_.back()] += fmt::format("{} {}\n", type, name);
}

std::string SchemaWriter::Text(std::string_view root) const {
  std::string text = definitions_.at(root);
  for (const auto& [type, definition] : definitions_) {
    if (type != root) text += fmt::format("{:=<80}\nMSG: {}\n{}", "", type, definition);
  }
  return text;
}

}  // namespace skopos::recording::ros
