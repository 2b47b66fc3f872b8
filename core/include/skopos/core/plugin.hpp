#pragma once

// All that a typical plugin needs.
#include "skopos/core/drawing.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/registry.hpp"
#include "skopos/core/stage.hpp"
#include "skopos/core/trace.hpp"
#include "skopos/core/version.hpp"

// Begins the one function that a plugin exports:
//
//   SKOPOS_PLUGIN(registry) { registry.Add<Blur>("blur", "Smooths the depth").NeedsDepth(); }
//
// It also records the version of these headers. A plugin loads only into a program with the same
// major and minor version; for another, it is compiled again, unchanged.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a parameter.
#define SKOPOS_PLUGIN(registry)                                                   \
  extern "C" [[gnu::visibility("default")]] const char* skopos_plugin_version() { \
    return SKOPOS_VERSION;                                                        \
  }                                                                               \
  extern "C" [[gnu::visibility("default")]] void skopos_register(::skopos::Registry& registry)
// NOLINTEND(bugprone-macro-parentheses)
