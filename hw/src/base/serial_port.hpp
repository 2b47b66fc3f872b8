#pragma once

#include <string>
#include <string_view>

#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/time.hpp"

namespace skopos::hw {

// A terminal in raw mode, 8N1, for this program alone. Every call throws, naming the port, once it
// has been unplugged.
class SerialPort {
 public:
  SerialPort(std::string path, int baud);

  const std::string& path() const { return path_; }

  std::string Read(Time timeout);      // Empty if nothing came.
  void Write(std::string_view bytes);  // All of them.
  void DiscardInput();

  // For last words: waits until they are on the wire, and never throws.
  bool WriteLast(std::string_view bytes);

  void SetRts(bool is_asserted);  // Does nothing where there is no such line.

 private:
  [[noreturn]] void FailAsGone(int error) const;

  std::string path_;
  detail::Descriptor port_;
};

// Waits until a descriptor is ready for `events`. Returns those that hold, or 0 at the timeout.
int AwaitEvents(int descriptor, short events, Time timeout);

}  // namespace skopos::hw
