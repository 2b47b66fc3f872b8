#include "skopos/core/error.hpp"

#include <fmt/format.h>

#include <mutex>
#include <utility>

#include "skopos/core/detail/warnings.hpp"

namespace skopos {
namespace {

std::mutex warning_mutex;
detail::WarningScope::Handler warning_handler;

}  // namespace

void Warn(std::string_view message) {
  const std::lock_guard lock(warning_mutex);
  if (warning_handler) return warning_handler(message);
  fmt::print(stderr, "skopos: warning: {}\n", message);
}

detail::WarningScope::WarningScope(Handler handler) {
  const std::lock_guard lock(warning_mutex);
  outer_ = std::exchange(warning_handler, std::move(handler));
}

detail::WarningScope::~WarningScope() {
  const std::lock_guard lock(warning_mutex);
  warning_handler = std::move(outer_);
}

}  // namespace skopos
