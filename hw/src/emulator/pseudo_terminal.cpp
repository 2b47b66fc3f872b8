#include "emulator/pseudo_terminal.hpp"

#include <fcntl.h>
#include <poll.h>
#include <termios.h>

#include <cstdlib>
#include <thread>

#include "base/serial_port.hpp"

namespace skopos::hw {

PseudoTerminal::PseudoTerminal(std::filesystem::path link)
    : link_(std::move(link)),
      master_(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC),
              "cannot make a pseudo-terminal") {
  std::array<char, 64> name{};
  unlockpt(master_.get());
  ptsname_r(master_.get(), name.data(), name.size());
  {
    // Raw, or it would echo. Once closed, it reads as hung up whenever nobody has it open.
    const detail::Descriptor other_end(open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC),
                                       "cannot open a pseudo-terminal");
    termios mode{};
    tcgetattr(other_end.get(), &mode);
    cfmakeraw(&mode);
    tcsetattr(other_end.get(), TCSANOW, &mode);
  }
  std::filesystem::create_symlink(name.data(), link_);
}

PseudoTerminal::~PseudoTerminal() { unlink(link_.c_str()); }

bool PseudoTerminal::IsOpened() const {
  return (AwaitEvents(master_.get(), 0, Time()) & POLLHUP) == 0;
}

std::string PseudoTerminal::Read(Time timeout) {
  const int events = AwaitEvents(master_.get(), POLLIN, timeout);
  std::array<char, 4096> bytes;
  const ssize_t count =
      (events & POLLIN) != 0 ? read(master_.get(), bytes.data(), bytes.size()) : 0;
  if (count > 0) return {bytes.data(), static_cast<std::size_t>(count)};
  if (events != 0) std::this_thread::sleep_for(timeout);  // A hang-up does not wait.
  return "";
}

void PseudoTerminal::Write(std::string_view bytes) {
  if (bytes.empty() || !IsOpened()) return;
  [[maybe_unused]] const ssize_t taken = write(master_.get(), bytes.data(), bytes.size());
}

}  // namespace skopos::hw
