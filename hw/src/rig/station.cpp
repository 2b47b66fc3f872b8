#include "rig/station.hpp"

#include <future>

#include "skopos/core/error.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;

constexpr Time kFirstPause = 100ms;
constexpr Time kLongestPause = 500ms;
constexpr Time kLongestClose = 3s;

}  // namespace

DriverSetup Service::SetupWith(const Setting& settings,
                               const std::optional<std::string>& port) const {
  return {settings, port, [exchange = exchange_, name = name_](const std::string& warning) {
            exchange->Warn(fmt::format("'{}': {}", name, warning));
          }};
}

void Service::Adopt(const Driver& driver) {
  corrupt_ = 0;
  for (const auto& [key, fact] : driver.notes()) exchange_->Note(key, fact);
}

void Service::Tally(const Driver& driver, std::size_t received) {
  const std::int64_t corrupt = driver.corrupt();
  exchange_->Count(name_, static_cast<std::int64_t>(received),
                   corrupt - std::exchange(corrupt_, corrupt));
}

// The thread owns a share of this, so that it can be left behind.
struct Station::Shared {
  std::shared_ptr<Service> service;
  Options options;
  std::atomic<bool> is_cancelled{false};
  std::atomic<std::uint64_t> turns{0};
  std::promise<void> connected;
  std::promise<void> finished;
  bool has_connected = false;

  // A driver waits for its device's first data for some seconds.
  Time LongestAttempt() const {
    return std::max<Time>(FromSeconds(options.camera.timeout_s), 3s) + 2s;
  }

  // Connects, and serves until it is cancelled or the device fails. Returns the cause.
  std::string Attempt(Time& deadline, Time& pause) {
    bool is_up = false;
    try {
      service->Connect(is_cancelled);
      if (!std::exchange(has_connected, true)) connected.set_value();
      service->exchange().Found(service->name());
      for (is_up = true; !is_cancelled; ++turns) service->Serve();
      return "";
    } catch (const InputError&) {
      throw;
    } catch (const EndOfReplay&) {
      throw;
    } catch (const std::exception& error) {
      if (is_up) {
        service->exchange().Lost(service->name(), service->heard(), error.what());
        deadline = HostNow() + FromSeconds(options.reconnect_timeout_s);
        pause = kFirstPause;
      }
      return error.what();
    }
  }

  void KeepConnected() {
    Time deadline = HostNow() + FromSeconds(options.connect_timeout_s);
    for (Time pause = kFirstPause; !is_cancelled; pause = std::min(2 * pause, kLongestPause)) {
      const std::string cause = Attempt(deadline, pause);
      service->Disconnect();
      ++turns;
      if (is_cancelled) return;
      if (HostNow() + pause > deadline) {
        if (!has_connected) throw std::runtime_error(cause);
        throw std::runtime_error(fmt::format("'{}' was lost, and was not back within {} s: {}",
                                             service->name(), options.reconnect_timeout_s, cause));
      }
      std::this_thread::sleep_for(pause);
    }
  }

  void Run() {
    std::exception_ptr failure;
    try {
      KeepConnected();
    } catch (const EndOfReplay&) {
      if (!has_connected) failure = std::current_exception();
    } catch (...) {
      failure = std::current_exception();
    }
    if (!is_cancelled) service->exchange().End(failure);
    service->Disconnect();
    if (!has_connected && failure) connected.set_exception(failure);
    finished.set_value();
  }
};

Station::Station(std::shared_ptr<Service> service, const Options& options)
    : shared_(std::make_shared<Shared>()), checked_(HostNow()) {
  shared_->service = std::move(service);
  shared_->options = options;
  thread_ = std::thread([shared = shared_] { shared->Run(); });
}

Station::~Station() {
  Cancel();
  const Time patience = stuck_for_ > kLongestClose ? Time() : kLongestClose;
  if (shared_->finished.get_future().wait_for(patience) == std::future_status::ready) {
    thread_.join();
  } else {
    thread_.detach();
  }
}

void Station::AwaitConnection() {
  std::future<void> connected = shared_->connected.get_future();
  const Time limit = FromSeconds(shared_->options.connect_timeout_s) + shared_->LongestAttempt();
  if (connected.wait_for(checked_ + limit - HostNow()) == std::future_status::ready) {
    return connected.get();
  }
  stuck_for_ = limit;
  throw std::runtime_error(fmt::format(
      "opening '{}' hangs; plug it in again, or raise hardware.connect_timeout", service().name()));
}

void Station::CheckForHang() {
  const Time now = HostNow();
  // A long time between two calls is a pause of the whole program, and proves nothing.
  stuck_for_ += std::min<Time>(now - std::exchange(checked_, now), 200ms);
  const std::uint64_t turns = shared_->turns;
  if (std::exchange(turns_seen_, turns) != turns) stuck_for_ = {};
  if (stuck_for_ > FromSeconds(shared_->options.reconnect_timeout_s) + shared_->LongestAttempt()) {
    throw std::runtime_error(fmt::format(
        "the driver of '{}' hangs; unplug the device, and plug it in again", service().name()));
  }
}

void Station::Cancel() { shared_->is_cancelled = true; }

Service& Station::service() { return *shared_->service; }

}  // namespace skopos::hw
