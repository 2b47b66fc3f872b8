#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/time.hpp"

namespace skopos::hw {

// The device's end of a serial line. The other end is a link that lasts as long as this object, so
// a new one with the same link is to a driver as the cable plugged in again.
class PseudoTerminal {
 public:
  explicit PseudoTerminal(std::filesystem::path link);
  PseudoTerminal(const PseudoTerminal&) = delete;
  PseudoTerminal& operator=(const PseudoTerminal&) = delete;
  ~PseudoTerminal();

  bool IsOpened() const;

  std::string Read(Time timeout);
  void Write(std::string_view bytes);  // What nobody takes is lost, as on a wire.

 private:
  std::filesystem::path link_;
  detail::Descriptor master_;
};

}  // namespace skopos::hw
