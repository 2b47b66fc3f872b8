#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "skopos/core/detail/surface_points.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::runner {

// Works out from the truth's labels how much of each part is in view.
class Visibility {
 public:
  explicit Visibility(const std::vector<Part>& parts);

  // A PartStatus for each part that has one of the true `poses`, with that share as its confidence.
  // Labels take time to draw, so this gives none until a tenth of a second has passed.
  std::vector<Value> At(const Truth& truth, const Frame& frame, std::span<const Value> poses);

 private:
  struct Model {
    std::string name;
    std::vector<detail::OrientedPoint> points;
  };

  std::vector<Model> models_;
  std::optional<std::string> camera_;  // Parts' poses are in the first camera's frame.
  std::optional<Time> last_time_;
};

}  // namespace skopos::runner
