#include "skopos/core/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/core/error.hpp"
#include "skopos/core/frame.hpp"

namespace skopos {

StageType& StageType::NeedsColour() {
  needs_colour = true;
  return Needs<Frame>();
}

StageType& StageType::NeedsDepth() {
  needs_depth = true;
  return NeedsIntrinsics();
}

StageType& StageType::NeedsIntrinsics() {
  needs_intrinsics = true;
  return Needs<Frame>();
}

StageType& StageType::Takes(std::string_view type, Input::Need need) {
  std::erase_if(inputs, [&](const Input& input) { return input.type == type; });
  inputs.push_back({std::string(type), need});
  return *this;
}

StageType& Registry::Add(StageType type) {
  if (Find(type.name) != nullptr) {
    throw InputError(fmt::format("there are two stages called '{}'; rename one", type.name));
  }
  return types_.emplace_back(std::move(type));
}

const StageType* Registry::Find(std::string_view name) const {
  const auto type = std::ranges::find(types_, name, &StageType::name);
  return type == types_.end() ? nullptr : &*type;
}

}  // namespace skopos
