#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/image.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"

// How each type of member is read from a Setting and written to one.
namespace skopos::detail {

template <class T>
concept Declares = requires(T& object, OptionSet& options) { object.Declare(options); };

// Plain values; option_codecs.cpp has the instances. Another type gets a specialisation.
template <class T>
struct Codec {
  static std::string Type();
  static void Read(const Setting& given, const Limits& limits, T& value);
  static Setting Write(const T& value);
};

const std::vector<Setting>& ListOfSize(const Setting& given, std::size_t size);
std::size_t ReadChoice(const Setting& given, const std::vector<std::string>& choices);

// Names become file names and parts of metric names and event subjects.
bool IsName(std::string_view name);
void CheckName(const std::string& name, const Setting& where);

template <class T>
std::vector<OptionInfo> MembersOf() {
  if constexpr (Declares<T>) {
    return DescribeOptions(T{});
  } else if constexpr (requires { Codec<T>::Members(); }) {
    return Codec<T>::Members();
  } else {
    return {};
  }
}

template <Declares T>
struct Codec<T> {
  static std::string Type() { return "map"; }
  static void Read(const Setting& given, const Limits& /*limits*/, T& value) {
    ReadOptions(given, value);
  }
  static Setting Write(const T& value) { return WriteOptions(value); }
};

template <class T>
struct Codec<std::optional<T>> {
  static std::string Type() { return Codec<T>::Type(); }
  static std::vector<OptionInfo> Members() { return MembersOf<T>(); }
  static void Read(const Setting& given, const Limits& limits, std::optional<T>& value) {
    if (given.kind() == Setting::Kind::kNull) return value.reset();
    Codec<T>::Read(given, limits, value ? *value : value.emplace());
  }
  static Setting Write(const std::optional<T>& value) {
    return value ? Codec<T>::Write(*value) : Setting();
  }
};

template <class Range>
Setting WriteList(const Range& values) {
  Setting list = Setting::List();
  for (const auto& value : values) list.Append(Codec<std::decay_t<decltype(value)>>::Write(value));
  return list;
}

template <class T>
struct Codec<std::vector<T>> {
  static std::string Type() { return "list of " + Codec<T>::Type(); }
  static std::vector<OptionInfo> Members() { return MembersOf<T>(); }
  static void Read(const Setting& given, const Limits& limits, std::vector<T>& values) {
    values.clear();
    for (const Setting& item : given.AsList()) Codec<T>::Read(item, limits, values.emplace_back());
  }
  static Setting Write(const std::vector<T>& values) { return WriteList(values); }
};

template <class List, class T, std::size_t Size>
struct FixedListCodec {
  static std::string Type() { return std::to_string(Size) + " x " + Codec<T>::Type(); }
  static void Read(const Setting& given, const Limits& limits, List& values) {
    const std::vector<Setting>& items = ListOfSize(given, Size);
    for (std::size_t i = 0; i < Size; ++i) Codec<T>::Read(items[i], limits, values.data()[i]);
  }
  static Setting Write(const List& values) { return WriteList(values); }
};

template <class T, std::size_t Size>
struct Codec<std::array<T, Size>> : FixedListCodec<std::array<T, Size>, T, Size> {};

template <int Size>
struct Codec<Eigen::Matrix<double, Size, 1>>
    : FixedListCodec<Eigen::Matrix<double, Size, 1>, double, Size> {};

}  // namespace skopos::detail

namespace skopos {

template <class T>
void ReadOptions(const Setting& given, T& object) {
  OptionSet options;
  object.Declare(options);
  options.Read(given);
}

template <class T>
Setting WriteOptions(const T& object) {
  OptionSet options;
  T copy = object;
  copy.Declare(options);
  return options.Write();
}

template <class T>
std::vector<OptionInfo> DescribeOptions(const T& object) {
  OptionSet options;
  T copy = object;
  copy.Declare(options);
  return options.Describe();
}

template <class T>
Option& OptionSet::Add(std::string name, T& member, std::string help) {
  using Codec = detail::Codec<T>;
  Option& option = Declare(
      std::move(name), std::move(help), Codec::Type(),
      [&member](const Setting& given, const Limits& limits) { Codec::Read(given, limits, member); },
      [&member] { return Codec::Write(member); });
  if constexpr (detail::Declares<T>) {
    option.members_ = [&member] { return DescribeOptions(member); };
  } else {
    option.members_ = &detail::MembersOf<T>;
  }
  return option;
}

template <class T>
Option& OptionSet::AddNamed(std::string name, std::vector<T>& member, std::string help) {
  const auto read = [&member](const Setting& given, const Limits& /*limits*/) {
    member.clear();
    for (std::size_t i = 0; i < given.AsMap().keys().size(); ++i) {
      detail::CheckName(given.keys()[i], given.items()[i]);
      member.emplace_back().name = given.keys()[i];
      ReadOptions(given.items()[i], member.back());
    }
  };
  const auto write = [&member] {
    Setting map = Setting::Map();
    for (const T& item : member) map.Set(item.name, WriteOptions(item));
    return map;
  };
  Option& option = Declare(std::move(name), std::move(help), "map by name", read, write);
  option.members_ = &detail::MembersOf<T>;
  return option;
}

template <class T>
Option& OptionSet::AddChoice(std::string name, T& member,
                             std::vector<std::pair<std::string, T>> choices, std::string help) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& choice : choices) words.push_back(choice.first);
  const auto read = [&member, choices, words](const Setting& given, const Limits& /*limits*/) {
    member = choices[detail::ReadChoice(given, words)].second;
  };
  const auto write = [&member, all = std::move(choices)] {
    for (const auto& [word, value] : all) {
      if (value == member) return Setting::Text(word);
    }
    return Setting();
  };
  Option& option = Declare(std::move(name), std::move(help), "choice", read, write);
  option.info_.choices = std::move(words);
  return option;
}

}  // namespace skopos
