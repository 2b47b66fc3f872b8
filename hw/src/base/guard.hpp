#pragma once

#include <sys/types.h>

#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/drivers.hpp"

namespace skopos::hw {

// Starts the program of hw/guard, in a session of its own. It holds the base's port, and stops the
// base when the beats cease or this object ends without Release, however that comes about.
class Guard {
 public:
  explicit Guard(const BaseTraits::Guarded& order);
  Guard(const Guard&) = delete;
  Guard& operator=(const Guard&) = delete;
  ~Guard();

  void Beat();     // Throws if the guard has gone.
  void Release();  // The base is known to be stopped.

 private:
  detail::Descriptor pipe_;
  pid_t id_ = 0;
};

}  // namespace skopos::hw
