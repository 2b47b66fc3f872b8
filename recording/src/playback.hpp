#pragma once

#include <string_view>
#include <variant>

#include "skopos/core/rig.hpp"
#include "skopos/recording/detail/contents.hpp"

namespace skopos::recording {

// A recording that is read as it is played, and knows what it holds beforehand.
class Playback : public Rig {
 public:
  virtual Contents contents() const = 0;

  // Leaves out samples before that time, as far as that can be done without reading them.
  virtual void SkipTo(Time time) = 0;
};

inline std::string_view TypeName(const Sample& sample) {
  return std::visit([](const auto& data) { return data.kTypeName; }, sample.data);
}

}  // namespace skopos::recording
