#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "skopos/core/options.hpp"
#include "skopos/core/stage.hpp"
#include "skopos/core/value.hpp"

namespace skopos {

// One use of a stage, between reading its options and making it.
struct StageRecipe {
  OptionSet options;
  std::function<std::unique_ptr<Stage>(const Setup&)> make;  // Owns what `options` is bound to.
};

// A kind of stage: its name, what it takes and gives, and how to make one. The wiring is checked
// when a scenario loads. An input comes from the last earlier stage that provides it, or the rig.
struct StageType {
  struct Input {
    enum class Need { kRequired, kOptional, kPrevious };
    std::string type;
    Need need = Need::kRequired;
  };

  std::string name;
  std::string help;
  std::vector<Input> inputs;
  std::vector<std::string> outputs;
  bool needs_colour = false;
  bool needs_depth = false;
  bool needs_intrinsics = false;
  std::function<StageRecipe()> prepare;

  template <ValueType T>
  StageType& Needs() {
    return Takes(T::kTypeName, Input::Need::kRequired);
  }

  // An input that it can do without.
  template <ValueType T>
  StageType& Accepts() {
    return Takes(T::kTypeName, Input::Need::kOptional);
  }

  // Feedback: the last value from a later stage, if there is one. Read it with Context::Latest.
  template <ValueType T>
  StageType& Recalls() {
    return Takes(T::kTypeName, Input::Need::kPrevious);
  }

  // Any stage may publish an Event, Number or Drawing without saying so.
  template <ValueType T>
  StageType& Provides() {
    outputs.emplace_back(T::kTypeName);
    return *this;
  }

  // Each needs a Frame that has this; the stage is not called for a frame without it.
  StageType& NeedsColour();
  StageType& NeedsDepth();  // With intrinsics.
  StageType& NeedsIntrinsics();

  StageType& Takes(std::string_view type, Input::Need need);
};

// The stages that a scenario can name.
class Registry {
 public:
  // S derives from Stage. If it has a nested `Options` type with a Declare, its constructor takes
  // that first. The constructor may also take the Setup, and may throw InputError.
  //
  //   registry.Add<Blur>("blur", "Smooths the depth image").NeedsDepth().Provides<Smoothed>();
  template <class S>
  StageType& Add(const std::string& name, const std::string& help) {
    return Add({.name = name, .help = help, .prepare = &Prepare<S>});
  }

  // Throws InputError if the name is taken.
  StageType& Add(StageType type);

  const StageType* Find(std::string_view name) const;
  const std::deque<StageType>& types() const { return types_; }

 private:
  template <class S, class... Options>
  static std::unique_ptr<Stage> Make(const Setup& setup, const Options&... options) {
    if constexpr (std::is_constructible_v<S, const Options&..., const Setup&>) {
      return std::make_unique<S>(options..., setup);
    } else {
      return std::make_unique<S>(options...);
    }
  }

  template <class S>
  static StageRecipe Prepare() {
    StageRecipe recipe;
    if constexpr (requires { typename S::Options; }) {
      const auto options = std::make_shared<typename S::Options>();
      options->Declare(recipe.options);
      recipe.make = [options](const Setup& setup) { return Make<S>(setup, *options); };
    } else {
      recipe.make = &Make<S>;
    }
    return recipe;
  }

  std::deque<StageType> types_;
};

}  // namespace skopos
