#pragma once

#include <algorithm>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "skopos/core/stage.hpp"

namespace skopos::test {

// Lets a test step stages by hand. What one publishes is there for the next, and for the test.
class FakeContext : public Context {
 public:
  // Starts a step: nothing is fresh until it is published.
  void BeginStep(Time time) {
    now_ = time;
    fresh_.clear();
  }

  // Every value of a type that was ever published, in order.
  template <ValueType T>
  std::vector<Stamped<T>> All() const {
    std::vector<Stamped<T>> values;
    for (const Value& value : all_) {
      if (value.type() == T::kTypeName) values.emplace_back(value);
    }
    return values;
  }

  const std::vector<Command>& commands() const { return commands_; }
  bool ended() const { return ended_; }

  Time now() const override { return now_; }
  void Send(const Command& command) override { commands_.push_back(command); }
  void EndRun() override { ended_ = true; }
  const std::string& name() const override { return name_; }

  std::span<const Value> FreshValues(std::string_view type) const override {
    const auto found = fresh_.find(type);
    return found == fresh_.end() ? std::span<const Value>() : found->second;
  }

  const Value* LatestValue(std::string_view type, std::string_view subject) const override {
    const auto found = std::find_if(all_.rbegin(), all_.rend(), [&](const Value& value) {
      return value.type() == type && (subject.empty() || value.subject() == subject);
    });
    return found == all_.rend() ? nullptr : &*found;
  }

  std::vector<Value> LatestValues(std::string_view type) const override {
    std::vector<Value> latest;
    for (const Value& value : all_) {
      if (LatestValue(type, value.subject()) == &value) latest.push_back(value);
    }
    return latest;
  }

  void PublishValue(Value value) override {
    fresh_[value.type()].push_back(value);
    all_.push_back(std::move(value));
  }

 private:
  std::string name_ = "stage";
  Time now_{};
  std::map<std::string_view, std::vector<Value>> fresh_;
  std::deque<Value> all_;
  std::vector<Command> commands_;
  bool ended_ = false;
};

}  // namespace skopos::test
