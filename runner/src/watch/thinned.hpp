#pragma once

#include <chrono>
#include <cstddef>
#include <vector>

#include "skopos/core/time.hpp"

namespace skopos::runner {

// Items with a `time`, spread evenly over a run of any length in bounded memory: the first of each
// slot of time, and the very last. Two of these with like items keep those of the same times.
template <class Item>
class Thinned {
 public:
  static constexpr std::size_t kCapacity = 1024;

  void Add(const Item& item) {
    const std::size_t count = items_.size();
    if (count >= 2 && ShareSlot(items_[count - 2], items_[count - 1])) items_.pop_back();
    items_.push_back(item);
    while (items_.size() > kCapacity) {
      slot_ *= 2;
      std::size_t kept = 1;
      for (std::size_t i = 1; i < items_.size(); ++i) {
        if (i + 1 == items_.size() || !ShareSlot(items_[kept - 1], items_[i])) {
          items_[kept++] = items_[i];
        }
      }
      items_.resize(kept);
    }
  }

  const std::vector<Item>& items() const { return items_; }

 private:
  bool ShareSlot(const Item& a, const Item& b) const { return a.time / slot_ == b.time / slot_; }

  std::vector<Item> items_;
  Time slot_ = std::chrono::milliseconds(1);
};

}  // namespace skopos::runner
