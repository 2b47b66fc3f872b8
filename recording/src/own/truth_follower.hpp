#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "skopos/core/detail/forwarding_truth.hpp"

namespace skopos::recording::own {

// What the truth has to add when a sample is given.
struct TruthNews {
  std::optional<std::vector<Value>> now;  // Absent if it was told for this time already.
  std::vector<Value> events;
};

// Asks a rig's truth for what a recording needs, on the thread that the rig runs on.
class TruthFollower {
 public:
  explicit TruthFollower(const Truth* truth) : truth_(truth) {}

  TruthNews At(const Sample& sample);

  std::vector<Value> NewEvents();
  std::vector<Value> Constants() const;

 private:
  const Truth* truth_;  // May be null.
  std::optional<Time> time_;
  std::optional<Time> events_time_;
  std::set<std::tuple<Time, std::string, std::string>> told_events_;
};

// What a WithholdingTruth gave when it was asked.
struct Withheld {
  Time delivered{};
  std::vector<Value> values;
};

// Stands in for such a truth. It can be asked only once, so what it gives is told to a listener
// too.
class WithheldSpy final : public detail::ForwardingTruth {
 public:
  WithheldSpy(const WithholdingTruth& truth, std::function<void(Withheld)> listener)
      : truth_(truth), listener_(std::move(listener)) {}

  std::vector<Value> Take(Time delivered) const override {
    std::vector<Value> values = truth_.Take(delivered);
    if (!values.empty()) listener_({delivered, values});
    return values;
  }

 private:
  const Truth& source() const override { return truth_; }

  const WithholdingTruth& truth_;
  std::function<void(Withheld)> listener_;
};

}  // namespace skopos::recording::own
