#include "base/serial_port.hpp"

#include <fcntl.h>
#include <linux/serial.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <cstring>

#include "skopos/core/error.hpp"

namespace skopos::hw {
namespace {

constexpr Time kLongestWrite = std::chrono::milliseconds(100);

speed_t SpeedOf(int baud) {
  static const std::map<int, speed_t> kSpeeds = {
      {9600, B9600},     {19200, B19200},     {38400, B38400},    {57600, B57600},
      {115200, B115200}, {230400, B230400},   {460800, B460800},  {500000, B500000},
      {921600, B921600}, {1000000, B1000000}, {2000000, B2000000}};
  if (const auto found = kSpeeds.find(baud); found != kSpeeds.end()) return found->second;
  throw InputError(
      fmt::format("hardware.base.baud: {} is no standard rate, such as 57600 or 115200", baud));
}

detail::Descriptor Open(const std::string& path) {
  const int port = open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (port >= 0) return {port, ""};
  const int error = errno;
  const char* advice = "check the cable, and `ls /dev/serial/by-id` for the port's name";
  if (error == EACCES) advice = "run `sudo usermod -aG dialout $USER`, and log in again";
  if (error == EBUSY) advice = "another program has it; end that one first";
  throw std::runtime_error(
      fmt::format("cannot open the base's port {} ({}); {}", path, std::strerror(error), advice));
}

// An FTDI adapter otherwise holds bytes back for 16 ms.
void AskForLowLatency(int port) {
  serial_struct line{};
  if (ioctl(port, TIOCGSERIAL, &line) != 0) return;
  line.flags |= ASYNC_LOW_LATENCY;
  ioctl(port, TIOCSSERIAL, &line);
}

}  // namespace

int AwaitEvents(int descriptor, short events, Time timeout) {
  const Time wait = std::max(timeout, Time());
  const timespec span{wait / std::chrono::seconds(1), (wait % std::chrono::seconds(1)).count()};
  pollfd watched{descriptor, events, 0};
  return ppoll(&watched, 1, &span, nullptr) > 0 ? watched.revents : 0;
}

SerialPort::SerialPort(std::string path, int baud) : path_(std::move(path)), port_(Open(path_)) {
  termios mode{};
  if (tcgetattr(port_.get(), &mode) != 0) {
    if (errno != ENOTTY) FailAsGone(errno);
    throw InputError(fmt::format("{} is no terminal; a base's port is like /dev/ttyUSB0", path_));
  }
  if (flock(port_.get(), LOCK_EX | LOCK_NB) != 0) {
    throw std::runtime_error(
        fmt::format("another program is driving the base on {}; end that one first", path_));
  }
  cfmakeraw(&mode);
  mode.c_iflag &= ~(IXOFF | IXANY);
  mode.c_cflag = (mode.c_cflag & ~(CSTOPB | CRTSCTS)) | CLOCAL | CREAD;
  cfsetspeed(&mode, SpeedOf(baud));
  if (tcsetattr(port_.get(), TCSANOW, &mode) != 0) FailAsGone(errno);
  AskForLowLatency(port_.get());
  DiscardInput();
}

void SerialPort::FailAsGone(int error) const {
  throw std::runtime_error(
      fmt::format("the port {} has gone ({}); is it unplugged?", path_, std::strerror(error)));
}

std::string SerialPort::Read(Time timeout) {
  if (AwaitEvents(port_.get(), POLLIN, timeout) == 0) return "";
  std::array<char, 4096> bytes;
  const ssize_t count = read(port_.get(), bytes.data(), bytes.size());
  if (count > 0) return {bytes.data(), static_cast<std::size_t>(count)};
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return "";
  FailAsGone(count == 0 ? EIO : errno);
}

void SerialPort::Write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(port_.get(), bytes.data(), bytes.size());
    if (count > 0) {
      bytes.remove_prefix(count);
    } else if (errno != EAGAIN && errno != EINTR) {
      FailAsGone(errno);
    } else if (AwaitEvents(port_.get(), POLLOUT, kLongestWrite) == 0) {
      FailAsGone(ETIMEDOUT);
    }
  }
}

void SerialPort::DiscardInput() { tcflush(port_.get(), TCIFLUSH); }

bool SerialPort::WriteLast(std::string_view bytes) {
  try {
    Write(bytes);
  } catch (const std::exception&) {
    return false;
  }
  return tcdrain(port_.get()) == 0;
}

void SerialPort::SetRts(bool is_asserted) {
  const int line = TIOCM_RTS;
  ioctl(port_.get(), is_asserted ? TIOCMBIS : TIOCMBIC, &line);
}

}  // namespace skopos::hw
