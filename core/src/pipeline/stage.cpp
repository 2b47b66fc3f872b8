#include "skopos/core/stage.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace skopos {

const Value& Context::RequiredValue(std::string_view type, std::string_view subject) const {
  if (const Value* value = LatestValue(type, subject)) return *value;
  throw std::logic_error(
      fmt::format("there has been no {}{}{} yet; use Latest for an input that may be absent", type,
                  subject.empty() ? "" : " of ", subject));
}

}  // namespace skopos
