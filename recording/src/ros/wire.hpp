#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "bags/bytes.hpp"
#include "skopos/core/time.hpp"

// ROS messages as bytes. A message's fields are listed once, and reading, writing and its schema
// all come from that:
//
//   struct Range {
//     static constexpr std::string_view kName = "our_msgs/Range";
//     double metres = 0;
//     static void Fields(auto& self, auto& field) { field("metres", self.metres); }
//   };
//
// A field may be a number, bool, string, Blob, message, or an array, vector or optional of these.
namespace skopos::recording::ros {

using Blob = std::string_view;  // A uint8[], which points into the message's bytes.

// A type that has no `Fields` of its own gets a specialisation.
template <class T>
struct Layout : T {};

template <>
struct Layout<Time> {
  static constexpr std::string_view kName = "builtin_interfaces/Time";

  // Seconds are signed in ROS 2 and unsigned in ROS 1. Reading the top sixteenth of their range as
  // negative serves from 1962 to 2097.
  static constexpr std::int64_t kEndS = 0xF0000000;
  static constexpr std::int64_t kRangeS = std::int64_t{1} << 32;

  template <class T>
  static void Fields(T& time, auto& field) {
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    auto sec = static_cast<std::int32_t>(whole.count());
    auto nanosec = static_cast<std::uint32_t>((time - whole).count());
    field("sec", sec);
    field("nanosec", nanosec);
    if constexpr (!std::is_const_v<T>) {
      const std::int64_t seconds = static_cast<std::uint32_t>(sec);
      time = std::chrono::seconds(seconds < kEndS ? seconds : seconds - kRangeS) + Time(nanosec);
    }
  }
};

struct Header {
  static constexpr std::string_view kName = "std_msgs/Header";
  Time stamp{};
  std::string frame_id;

  static void Fields(auto& self, auto& field) {
    field("stamp", self.stamp);
    field("frame_id", self.frame_id);
  }
};

template <class T>
concept Number = std::is_arithmetic_v<T>;

// Reads CDR of either byte order, or ROS 1's form. Throws InputError for a message that is cut.
class Reader {
 public:
  Reader(std::string_view bytes, std::string_view encoding);

  template <class T>
  void operator()(std::string_view /*name*/, T&& value) {
    Get(value);
  }

 private:
  void Get(bool& value) { value = bytes_.Get<std::uint8_t>() != 0; }
  void Get(std::string& value);
  void Get(Blob& value) { value = bytes_.Take(GetCount(SIZE_MAX)); }

  template <Number T>
  void Get(T& value) {
    GetNumbers(&value, sizeof(T), 1);
  }

  template <class T, std::size_t Size>
  void Get(std::span<T, Size> values) {
    GetNumbers(values.data(), sizeof(T), values.size());
  }

  template <class T, std::size_t Size>
  void Get(std::array<T, Size>& values) {
    Get(std::span(values));
  }

  template <class T>
  void Get(std::vector<T>& values) {
    if constexpr (Number<T>) {
      values.resize(GetCount(bytes_.rest().size() / sizeof(T)));
      Get(std::span(values));
    } else {
      for (std::size_t left = GetCount(kMaxItems); left > 0; --left) Get(values.emplace_back());
    }
  }

  template <class T>
  void Get(std::optional<T>& value) {
    if (GetCount(1) == 1) Get(value.emplace());
  }

  template <class T>
  void Get(T& message) {
    if (std::is_same_v<T, Header> && !is_cdr_) bytes_.Take(4);  // ROS 1's sequence number.
    Layout<T>::Fields(message, *this);
  }

  static constexpr std::size_t kMaxItems = 100'000;

  std::size_t GetCount(std::size_t most);
  void GetNumbers(void* numbers, std::size_t size, std::size_t count);

  ByteReader bytes_;
  bool is_cdr_;
  bool is_big_endian_ = false;
  std::size_t body_size_ = 0;
};

// Writes little-endian CDR.
class Writer {
 public:
  std::string bytes = {0, 1, 0, 0};

  template <class T>
  void operator()(std::string_view /*name*/, const T& value) {
    Put(value);
  }

 private:
  void Put(const std::string& value) { Put(Blob(value.c_str(), value.size() + 1)); }
  void Put(Blob value) {
    Put(static_cast<std::uint32_t>(value.size()));
    bytes += value;
  }

  template <Number T>
  void Put(const T& value) {
    PutNumbers(&value, sizeof(T), 1);
  }

  template <class T, std::size_t Size>
  void Put(std::span<T, Size> values) {
    PutNumbers(values.data(), sizeof(T), values.size());
  }

  template <class T, std::size_t Size>
  void Put(const std::array<T, Size>& values) {
    Put(std::span(values));
  }

  template <class T>
  void Put(const std::vector<T>& values) {
    Put(static_cast<std::uint32_t>(values.size()));
    if constexpr (Number<T>) {
      Put(std::span(values));
    } else {
      for (const T& value : values) Put(value);
    }
  }

  template <class T>
  void Put(const std::optional<T>& value) {
    Put(std::uint32_t{value.has_value()});
    if (value) Put(*value);
  }

  template <class T>
  void Put(const T& message) {
    Layout<T>::Fields(message, *this);
  }

  void PutNumbers(const void* numbers, std::size_t size, std::size_t count);
};

// Writes a definition in the form ros2msg.
class SchemaWriter {
 public:
  template <class T>
  static std::string Of() {
    SchemaWriter writer;
    writer.TypeOf(T{});
    return writer.Text(Layout<T>::kName);
  }

  template <class T>
  void operator()(std::string_view name, const T& value) {
    AddField(TypeOf(value), name);
  }

 private:
  static std::string TypeOf(bool /*value*/) { return "bool"; }
  static std::string TypeOf(const std::string& /*value*/) { return "string"; }
  static std::string TypeOf(Blob /*value*/) { return "uint8[]"; }

  template <Number T>
  std::string TypeOf(const T& /*value*/) {
    const char* kind = std::is_signed_v<T> ? "int" : "uint";
    return fmt::format("{}{}", std::is_floating_point_v<T> ? "float" : kind, 8 * sizeof(T));
  }

  template <class T, std::size_t Size>
  std::string TypeOf(std::span<T, Size> /*values*/) {
    return fmt::format("{}[{}]", TypeOf(T{}), Size);
  }

  template <class T, std::size_t Size>
  std::string TypeOf(const std::array<T, Size>& values) {
    return TypeOf(std::span(values));
  }

  template <class T>
  std::string TypeOf(const std::vector<T>& /*values*/) {
    return TypeOf(T{}).append("[]");
  }

  template <class T>
  std::string TypeOf(const std::optional<T>& /*value*/) {
    return TypeOf(T{}).append("[]");
  }

  template <class T>
  std::string TypeOf(const T& message) {
    if (Begin(Layout<T>::kName)) {
      Layout<T>::Fields(message, *this);
      open_.pop_back();
    }
    return std::string(Layout<T>::kName);
  }

  bool Begin(std::string_view type);  // False if it is defined already.
  void AddField(std::string_view type, std::string_view name);
  std::string Text(std::string_view root) const;

  std::map<std::string_view, std::string> definitions_;
  std::vector<std::string_view> open_;
};

// `encoding` is "cdr" or "ros1". Fields after those of T are ignored.
template <class T>
T Decode(std::string_view bytes, std::string_view encoding) {
  T message{};
  Reader(bytes, encoding)("", message);
  return message;
}

template <class T>
std::string Encode(const T& message) {
  Writer writer;
  writer("", message);
  return std::move(writer.bytes);
}

}  // namespace skopos::recording::ros
