#include "plugins/python/process.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>

#include <csignal>
#include <cstdlib>
#include <mutex>
#include <nlohmann/json.hpp>
#include <set>
#include <stdexcept>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/trace_log.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/trace.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::runner::python {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

constexpr int kNoNumPyStatus = 86;
constexpr const char* kSystemPython = "/usr/bin/python3";
constexpr std::size_t kMaxReplyBytes = 256 * detail::kMegabyte;
constexpr milliseconds kSlice(100);
constexpr seconds kStartLimit(60);
constexpr seconds kExitLimit(5);

bool IsSet(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && *value != '\0';
}

// A zone's name has to outlive the run.
const char* Lasting(const std::string& name) {
  static std::mutex mutex;
  static std::set<std::string> names;
  const std::lock_guard lock(mutex);
  return names.insert(name).first->c_str();
}

}  // namespace

PythonProcess::PythonProcess(std::filesystem::path plugin)
    : plugin_(std::move(plugin)),
      stacks_(memfd_create("skopos-stacks", MFD_CLOEXEC), "cannot make a file in memory") {
  const std::string name = IsSet("SKOPOS_PYTHON") ? std::getenv("SKOPOS_PYTHON") : "python3";
  const std::optional<std::filesystem::path> interpreter = detail::FindProgram(name);
  if (!interpreter) {
    throw InputError(
        fmt::format("{} needs Python, and there is no program {}; name one in "
                    "SKOPOS_PYTHON",
                    plugin_.string(), detail::Quote(name)));
  }
  if (Start(*interpreter)) return;

  const bool is_chosen = IsSet("SKOPOS_PYTHON") || IsSet("VIRTUAL_ENV") || IsSet("CONDA_PREFIX");
  if (is_chosen || !detail::FindProgram(kSystemPython) || !Start(kSystemPython)) {
    throw InputError(fmt::format(
        "{} needs NumPy, which {} lacks; install it there, or name another interpreter in "
        "SKOPOS_PYTHON",
        plugin_.string(), interpreter->string()));
  }
  static std::once_flag told;
  std::call_once(told, [&] {
    Warn(fmt::format("{} has no NumPy, so {} is used", interpreter->string(), kSystemPython));
  });
}

// With its socket closed, Python ends in its usual way and flushes the user's files.
PythonProcess::~PythonProcess() {
  socket_ = {};
  child_->WaitFor(kExitLimit);
}

bool PythonProcess::Start(const std::string& interpreter) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) ends = {-1, -1};
  socket_ = detail::Descriptor(ends[0], "cannot make a socket");
  {
    const detail::Descriptor theirs(ends[1], "cannot make a socket");
    child_ = std::make_unique<detail::ChildProcess>(detail::ChildProcess::Launch{
        .arguments = {interpreter, "-u", ShippedFolder() / "python" / "skopos.py", plugin_},
        .descriptors = {{3, theirs.get()}, {4, arrays_.descriptor()}, {5, stacks_.get()}}});
  }
  Json protocol;
  try {
    protocol = Receive(kStartLimit).at("protocol");
  } catch (const std::exception& error) {
    const std::optional<detail::ChildProcess::Ending> ending = child_->WaitFor(Time());
    if (ending && ending->status == kNoNumPyStatus) return false;
    throw InputError(fmt::format("cannot start {} with {}, which must be Python 3.8 or later: {}",
                                 plugin_.string(), interpreter, error.what()));
  }
  if (protocol != kProtocol) {
    throw InputError(
        fmt::format("{} speaks version {} of the protocol, and this program version {}",
                    interpreter, protocol.dump(), kProtocol));
  }
  return true;
}

Json PythonProcess::Call(Json request, Time limit) {
  request["tracing"] = detail::tracing.load();
  arrays_.Rewind();
  Send(request.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n', limit);
  Json reply = Receive(limit);
  for (const Json& zone : reply["zones"]) {
    detail::AddZone(Lasting(zone.at(0)), zone.at(1), zone.at(2));
  }
  for (const Json& warning : reply["warnings"]) Warn(warning.get<std::string>());
  if (reply.contains("refusal")) throw InputError(reply["refusal"].get<std::string>());
  if (reply.contains("error")) {
    throw std::runtime_error("Python raised an exception\n" + reply["error"].get<std::string>());
  }
  return reply;
}

void PythonProcess::Send(std::string_view line, Time limit) {
  while (!line.empty()) {
    const ssize_t sent = send(socket_.get(), line.data(), line.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent >= 0) {
      line.remove_prefix(sent);
    } else if (errno == EAGAIN || errno == EINTR) {
      Await(POLLOUT, limit);
    } else {
      ReportEnd();
    }
  }
}

Json PythonProcess::Receive(Time limit) {
  std::string line;
  std::array<char, 16384> chunk{};
  while (!line.ends_with('\n')) {
    Await(POLLIN, limit);
    const ssize_t count = read(socket_.get(), chunk.data(), chunk.size());
    if (count == 0 || (count < 0 && errno != EINTR)) ReportEnd();
    line.append(chunk.data(), std::max<ssize_t>(count, 0));
    if (line.size() > kMaxReplyBytes) throw std::runtime_error("Python's reply is over 256 MB");
  }
  Json message = Json::parse(line, nullptr, false);
  if (!message.is_object()) {
    throw std::runtime_error(fmt::format("Python sent {}, which is no reply", detail::Quote(line)));
  }
  return message;
}

// It counts slices and reads no clock, so that time spent suspended is not held against Python.
void PythonProcess::Await(short events, Time limit) {
  for (Time waited{}; waited < limit; waited += kSlice) {
    pollfd watched{.fd = socket_.get(), .events = events};
    if (poll(&watched, 1, kSlice.count()) > 0) return;
    if (!IsRunning()) ReportEnd();  // A process that it started may keep the socket open.
  }
  ReportHang(limit);
}

void PythonProcess::ReportEnd() {
  const std::optional<detail::ChildProcess::Ending> ending = child_->WaitFor(kExitLimit);
  throw std::runtime_error(
      fmt::format("Python {}{}", ending ? ending->InWords() : "closed its socket", Stacks()));
}

void PythonProcess::ReportHang(Time limit) {
  child_->Signal(SIGUSR1);
  for (int tries = 0; tries < 20 && Stacks().empty(); ++tries) child_->WaitFor(kSlice);
  child_->Signal(SIGKILL);
  child_->Wait();
  throw std::runtime_error(fmt::format("Python gave no answer within {} s, and was ended{}",
                                       ToSeconds(limit), Stacks()));
}

std::string PythonProcess::Stacks() const {
  std::string text(16384, '\0');
  text.resize(std::max<ssize_t>(pread(stacks_.get(), text.data(), text.size(), 0), 0));
  std::string frames;
  for (const std::string& line : detail::Split(text, '\n')) {
    if (line.starts_with("  File") && line.find("/python/skopos.py\"") == std::string::npos) {
      frames += '\n' + line;
    }
  }
  return frames.empty() ? "" : ". It was here, the most recent call first:" + frames;
}

}  // namespace skopos::runner::python
