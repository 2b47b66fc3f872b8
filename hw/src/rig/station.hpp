#pragma once

#include <atomic>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>

#include "rig/exchange.hpp"
#include "skopos/core/drivers.hpp"
#include "skopos/hw/detail/options.hpp"

namespace skopos::hw {

// Thrown by a driver whose library plays a recording or a scene, when that is over.
struct EndOfReplay : std::runtime_error {
  EndOfReplay() : std::runtime_error("the replay is over") {}
};

// The work of one device's thread. Connect and Serve throw when the device fails.
class Service {
 public:
  Service(std::string name, std::shared_ptr<Exchange> exchange)
      : name_(std::move(name)), exchange_(std::move(exchange)) {}
  virtual ~Service() = default;

  virtual void Connect(const std::atomic<bool>& is_cancelled) = 0;  // Until the first data.
  virtual void Serve() = 0;                                         // One short turn.
  virtual void Disconnect() = 0;

  // The only call that comes from other threads.
  virtual void Obey(const Command& command) = 0;

  const std::string& name() const { return name_; }
  Exchange& exchange() const { return *exchange_; }
  Time heard() const { return heard_; }  // When it last sent all that it should.

 protected:
  DriverSetup SetupWith(const Setting& settings, const std::optional<std::string>& port) const;
  void Adopt(const Driver& driver);  // Takes the notes of a new one.
  void Tally(const Driver& driver, std::size_t received);
  void set_heard(Time time) { heard_ = time; }

 private:
  std::string name_;
  std::shared_ptr<Exchange> exchange_;
  Time heard_{};
  std::int64_t corrupt_ = 0;
};

// Runs a service on a thread of its own, and connects it again when it fails.
class Station {
 public:
  Station(std::shared_ptr<Service> service, const Options& options);
  Station(const Station&) = delete;
  Station& operator=(const Station&) = delete;

  // Waits a few seconds for the thread. One that hangs in a library is left behind.
  ~Station();

  // Throws the cause if the first connection fails.
  void AwaitConnection();

  // Throws if the thread has been stuck for as long as a device may stay away. Call it often.
  void CheckForHang();

  void Cancel();
  Service& service();

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::thread thread_;
  std::uint64_t turns_seen_ = 0;
  Time checked_{};
  Time stuck_for_{};
};

}  // namespace skopos::hw
