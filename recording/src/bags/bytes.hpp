#pragma once

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "skopos/core/error.hpp"

// Little-endian numbers and counted strings, as every kind of bag has them.
namespace skopos::recording {

static_assert(std::endian::native == std::endian::little);

// Throws InputError rather than read past the end.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  std::string_view rest() const { return rest_; }
  bool empty() const { return rest_.empty(); }

  std::string_view Take(std::uint64_t count) {
    if (count > rest_.size()) {
      throw InputError(fmt::format("a field needs a length of {} bytes where only {} are left",
                                   count, rest_.size()));
    }
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  template <class Number>
  Number Get() {
    Number number{};
    std::memcpy(&number, Take(sizeof(Number)).data(), sizeof(Number));  // NOLINT(*-data-usage)
    return number;
  }

  // Bytes that follow their own count.
  template <class Count = std::uint32_t>
  std::string_view Counted() {
    return Take(Get<Count>());
  }

 private:
  std::string_view rest_;
};

template <class... Numbers>
void Put(std::string& out, Numbers... numbers) {
  (out.append(reinterpret_cast<const char*>(&numbers), sizeof(numbers)), ...);
}

inline void PutCounted(std::string& out, std::string_view bytes) {
  Put(out, static_cast<std::uint32_t>(bytes.size()));
  out += bytes;
}

// Does the work, and puts what `place` returns before the message of an InputError.
template <class Place, class Work>
auto Placed(const Place& place, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place(), error.what()));
  }
}

}  // namespace skopos::recording
