#include "skopos/core/error.hpp"

#include <fmt/format.h>

#include <mutex>
#include <utility>

#include "skopos/core/detail/earlier_warnings.hpp"
#include "skopos/core/detail/warnings.hpp"

namespace skopos {
namespace {

constexpr std::size_t kMaxEarlierWarnings = 100;

std::mutex warning_mutex;
std::vector<std::string> earlier_warnings;
detail::WarningScope::Handler warning_handler;

}  // namespace

void Warn(std::string_view message) {
  const std::lock_guard lock(warning_mutex);
  if (warning_handler) return warning_handler(message);
  fmt::print(stderr, "skopos: warning: {}\n", message);
  if (earlier_warnings.size() < kMaxEarlierWarnings) earlier_warnings.emplace_back(message);
}

std::vector<std::string> detail::TakeEarlierWarnings() {
  const std::lock_guard lock(warning_mutex);
  return std::exchange(earlier_warnings, {});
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
