#include "base/guard.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>

#include "../guard/guard_protocol.hpp"
#include "helper_files.hpp"

namespace skopos::hw {
namespace {

constexpr int kStartTimeoutMs = 5000;

std::string Hex(std::string_view bytes) {
  std::string digits;
  for (const unsigned char byte : bytes) digits += fmt::format("{:02x}", byte);
  return digits;
}

// ChildProcess would not do: its children die with their parent.
pid_t Spawn(const BaseTraits::Guarded& order, int beats, int port) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, beats, guard::kBeats);
  posix_spawn_file_actions_adddup2(&actions, port, guard::kPort);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigmask(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK);

  // Nothing in its command line says "skopos", so that killing by that name spares it.
  const std::filesystem::path program = HelperFolder() / "base-guard";
  std::array<std::string, 3> words = {"base-guard", Hex(order.stop), Hex(order.farewell)};
  const std::array<char*, 4> arguments = {words[0].data(), words[1].data(), words[2].data()};
  pid_t id = 0;
  const int error =
      posix_spawn(&id, program.c_str(), &actions, &attributes, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  if (error != 0) {
    throw std::runtime_error(
        fmt::format("a base is not driven without its guard, and {} cannot be started: {}",
                    program.string(), std::strerror(error)));
  }
  return id;
}

bool Tell(const detail::Descriptor& pipe, char word) {
  return send(pipe.get(), &word, 1, MSG_NOSIGNAL | MSG_DONTWAIT) == 1;
}

}  // namespace

Guard::Guard(const BaseTraits::Guarded& order) {
  {
    const detail::Descriptor port(
        open(order.port.c_str(), O_WRONLY | O_NOCTTY | O_NONBLOCK | O_APPEND | O_CLOEXEC),
        "the guard cannot open the base's port");
    // A pair of sockets is a pipe that can answer, and that raises no SIGPIPE.
    std::array<int, 2> ends = {-1, -1};
    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
    pipe_ = {ends[0], "cannot make the guard's pipe"};
    const detail::Descriptor other_end(ends[1], "");
    id_ = Spawn(order, other_end.get(), port.get());
  }
  pollfd answer{pipe_.get(), POLLIN, 0};
  while (poll(&answer, 1, kStartTimeoutMs) < 0 && errno == EINTR) {
  }
  char word = 0;
  if (recv(pipe_.get(), &word, 1, MSG_DONTWAIT) == 1) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
  throw std::runtime_error("a base is not driven without its guard, which did not start");
}

Guard::~Guard() {
  shutdown(pipe_.get(), SHUT_RDWR);
  while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void Guard::Beat() {
  if (!Tell(pipe_, guard::kBeat)) throw std::runtime_error("its guard process has gone");
}

void Guard::Release() { Tell(pipe_, guard::kRelease); }

}  // namespace skopos::hw
