#pragma once

// All that a typical plugin needs.
#include "skopos/core/drawing.hpp"
#include "skopos/core/drivers.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/registry.hpp"
#include "skopos/core/stage.hpp"
#include "skopos/core/trace.hpp"
#include "skopos/core/version.hpp"

namespace skopos::detail {

// Compiler settings that change how shared types lie in memory change this too.
inline constexpr std::uint64_t kLayout =
    (sizeof(Setup) << 32) + (sizeof(StageType) << 16) + alignof(Pose);

}  // namespace skopos::detail

// Records what a library was compiled against. It loads only into a program with the same layout
// and the same major and minor version; for another, it is compiled again, unchanged.
#define SKOPOS_PLUGIN_IDENTITY(kind)                                                 \
  extern "C" [[gnu::visibility("default")]] const char* skopos_##kind##_version() {  \
    return SKOPOS_VERSION;                                                           \
  }                                                                                  \
  extern "C" [[gnu::visibility("default")]] std::uint64_t skopos_##kind##_layout() { \
    return ::skopos::detail::kLayout;                                                \
  }

// Begins the function that adds a plugin's stages:
//
//   SKOPOS_PLUGIN(registry) { registry.Add<Blur>("blur", "Smooths the depth").NeedsDepth(); }
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a parameter.
#define SKOPOS_PLUGIN(registry)  \
  SKOPOS_PLUGIN_IDENTITY(plugin) \
  extern "C" [[gnu::visibility("default")]] void skopos_register(::skopos::Registry& registry)

// The same for its cameras and bases. A plugin has either function, or both.
//
//   SKOPOS_DRIVERS(drivers) { drivers.Add<Rover>("rover"); }
#define SKOPOS_DRIVERS(list)      \
  SKOPOS_PLUGIN_IDENTITY(drivers) \
  extern "C" [[gnu::visibility("default")]] void skopos_register_drivers(::skopos::Drivers& list)
// NOLINTEND(bugprone-macro-parentheses)
