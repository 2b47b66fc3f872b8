#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "skopos/core/drawing.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/value.hpp"

namespace skopos::runner {

// The one place where estimates become Drawings, whoever published them.
class Illustrator {
 public:
  explicit Illustrator(const Knowledge& knowledge) : knowledge_(knowledge) {}

  // Nothing for a value that has no picture. A Drawing is its own.
  std::optional<Drawing> Draw(const Value& value) const;

  // The same, as a pale ghost with no label.
  std::optional<Drawing> DrawTruth(const Value& value) const;

 private:
  const Knowledge& knowledge_;
};

}  // namespace skopos::runner
