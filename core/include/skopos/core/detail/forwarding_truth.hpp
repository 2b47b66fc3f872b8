#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "skopos/core/detail/withholding_truth.hpp"

namespace skopos::detail {

// Answers as another truth does, and leaves only Take to the class that derives from it.
class ForwardingTruth : public WithholdingTruth {
 public:
  std::vector<Value> At(Time time) const final { return source().At(time); }
  std::optional<std::vector<Value>> Events() const final { return source().Events(); }
  std::vector<Value> Constants() const final { return source().Constants(); }
  std::optional<Labels> Label(std::string_view camera, Time time) const final {
    return source().Label(camera, time);
  }

 private:
  virtual const Truth& source() const = 0;
};

}  // namespace skopos::detail
