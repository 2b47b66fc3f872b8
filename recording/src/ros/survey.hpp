#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bags/bag.hpp"
#include "ros/wire.hpp"
#include "skopos/recording/detail/bag_layout.hpp"

namespace skopos::recording::ros {

// Throws InputError, naming the message.
template <class T>
T DecodeFrom(const Bag& bag, const Message& message) {
  return Placed([&] { return bag.Place(message); },
                [&] { return Decode<T>(message.data, bag.topics()[message.topic].encoding); });
}

// Whether the name holds one of the lower-case words, in any letter case.
bool Mentions(std::string_view name, std::initializer_list<std::string_view> words);

// The places of the left and the right wheel among a JointState's names.
std::optional<std::pair<std::size_t, std::size_t>> FindWheels(
    const std::vector<std::string>& joints, const BagLayout& layout);

// What a topic's first messages show.
struct Glimpse {
  std::optional<Message> first;  // Skipping calibrations of zeros and joints that are no wheels.
  std::string frame;
  std::vector<Time> stamps;
  std::vector<Time> log_times;
  std::string remark;  // Why it cannot be played, or what it serves as.
};

// The first messages of each topic of a type that may be of use, to choose topics by.
class Survey {
 public:
  static constexpr int kNone = -1;

  struct Need {
    std::string_view stream;  // Its key under recording.topics.
    std::optional<std::string> wish;
    std::vector<std::string_view> types;
    std::function<std::optional<int>(int topic)>
        rank;                              // Nothing if it is to be played only on wish.
    std::function<void(int topic)> check;  // May throw InputError.
  };

  Survey(const Bag& bag, const BagLayout& layout);

  const Bag& bag() const { return bag_; }
  const Topic& topic(int index) const { return bag_.topics()[index]; }
  Glimpse& operator[](int topic) { return glimpses_[topic]; }
  const Glimpse& operator[](int topic) const { return glimpses_[topic]; }

  template <class T>
  T First(int topic) const {
    return DecodeFrom<T>(bag_, *glimpses_[topic].first);
  }

  // The topic of that name and type that has a first message, or kNone.
  int Find(std::string_view name, std::string_view type) const;

  // The topic that the user wishes, or else the best that passes the check, or kNone. Throws
  // InputError for a wish that cannot be met. Warns of a tie, and if no candidate can be played.
  int Choose(const Need& need);

 private:
  bool Look(const Message& message, const BagLayout& layout);
  int Grant(const Need& need);
  bool Passes(const Need& need, int topic);

  const Bag& bag_;
  std::vector<Glimpse> glimpses_;
};

}  // namespace skopos::recording::ros
