#pragma once

#include <functional>
#include <string_view>

namespace skopos::detail {

// While it lives, Warn calls the handler and prints nothing. Scopes nest.
class WarningScope {
 public:
  using Handler = std::function<void(std::string_view)>;

  explicit WarningScope(Handler handler);
  WarningScope(const WarningScope&) = delete;
  WarningScope& operator=(const WarningScope&) = delete;
  ~WarningScope();

 private:
  Handler outer_;
};

}  // namespace skopos::detail
