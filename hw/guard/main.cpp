// Stops a base when the program that drives it has died or frozen. It starts with every signal
// blocked, and ends when that program lets go of the pipe.
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <string>
#include <string_view>

#include "guard_protocol.hpp"

namespace {

namespace guard = skopos::hw::guard;

constexpr int kRepeats = 3;  // The driver may have died in the middle of a command.
constexpr int kPauseMs = 25;

std::string FromHex(std::string_view digits) {
  std::string bytes;
  for (std::size_t i = 0; i + 1 < digits.size(); i += 2) {
    unsigned char byte = 0;
    std::from_chars(&digits[i], &digits[i] + 2, byte, 16);
    bytes.push_back(static_cast<char>(byte));
  }
  return bytes;
}

void Write(std::string_view bytes) {
  while (!bytes.empty()) {
    pollfd port{guard::kPort, POLLOUT, 0};
    if (poll(&port, 1, guard::kSilenceMs) <= 0) return;
    const ssize_t written = write(guard::kPort, bytes.data(), bytes.size());
    if (written <= 0) return;
    bytes.remove_prefix(written);
  }
}

// Returns true if the driver has said that all is well, and false if it has just gone.
bool Watch(const std::string& stop) {
  while (true) {
    pollfd beats{guard::kBeats, POLLIN, 0};
    const int ready = poll(&beats, 1, guard::kSilenceMs);
    if (ready < 0 && errno == EINTR) continue;
    if (ready == 0) {
      Write(stop);
      continue;
    }
    std::array<char, 256> words{};
    const ssize_t count = read(guard::kBeats, words.data(), words.size());
    if (count <= 0) return false;
    if (words[count - 1] == guard::kRelease) return true;
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3 || write(guard::kBeats, &guard::kBeat, 1) != 1) return 2;
  const std::string stop = FromHex(argv[1]);
  if (Watch(stop)) return 0;
  for (int i = 0; i < kRepeats; ++i) {
    Write(stop);
    poll(nullptr, 0, kPauseMs);
  }
  Write(FromHex(argv[2]));
  return 0;
}
