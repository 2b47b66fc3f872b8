#include "skopos/hw/detail/emulator.hpp"

#include <cstdlib>
#include <thread>

#include "emulator/emulated_base.hpp"
#include "emulator/emulated_kinect.hpp"
#include "helper_files.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;
namespace fs = std::filesystem;

constexpr Time kLongestWait = 20ms;
constexpr Time kOnTime = 2ms;
constexpr Time kLongestCatchUp = 60ms;
constexpr Time kToReconnect = 2s;

class PrivateFolder {
 public:
  PrivateFolder() {
    std::string name = fs::temp_directory_path() / "skopos-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw std::system_error(errno, std::generic_category(), "cannot make " + name);
    }
    path_ = name;
  }
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  fs::path operator/(const char* name) const { return path_ / name; }

 private:
  fs::path path_;
};

}  // namespace

class Emulator::Server {
 public:
  Server(Rig& rig, EmulatorOptions options) : rig_(rig), options_(std::move(options)) {
    const Devices& devices = rig.devices();
    if (!devices.bases.empty()) base_.emplace(rig, options_, folder_ / "port");
    if (!devices.cameras.empty())
      kinect_.emplace(devices.cameras.front(), options_, folder_ / "kinect");
  }

  std::optional<Moment> Step() {
    if (!connected_) {
      Listen(kOnTime);
      if (!HasClient()) return std::nullopt;
      connected_ = HostNow();
    }
    if (!next_ && !has_ended_) Fetch();
    const Time due = next_ ? *connected_ + lag_ + FromSeconds(ToSeconds(elapsed_) / options_.pace)
                           : HostNow() + kLongestWait;
    Listen(std::min(due - HostNow(), kLongestWait));
    const Time now = HostNow();
    if (!next_ || now < due) return std::nullopt;

    // What is late bears the time at which it really goes out, so that the truth still fits it.
    if (now - due > kLongestCatchUp) lag_ += now - due - kLongestCatchUp;
    sent_ = std::max(sent_, now - due > kOnTime ? now : due);
    const Sample sample = *std::exchange(next_, std::nullopt);
    const bool is_reading = base_ && base_->Serve(sample, sent_ - *connected_);
    const bool is_frame = kinect_ && kinect_->Serve(sample, sent_ - *connected_);
    return is_reading || is_frame ? std::optional(Moment{sample.time, sent_}) : std::nullopt;
  }

  bool HasClient() const {
    return (base_ && base_->has_client()) || (kinect_ && kinect_->has_client()) ||
           HostNow() < unplugged_ + kToReconnect;
  }

 private:
  friend class Emulator;

  void Fetch() {
    next_ = rig_.Next();
    has_ended_ = !next_;
    if (has_ended_) return;
    if (last_time_ && !std::holds_alternative<LegStart>(next_->data)) {
      elapsed_ += next_->time - *last_time_;
    }
    last_time_ = next_->time;
  }

  void Listen(Time timeout) {
    const Time clock = connected_ ? HostNow() - *connected_ : Time();
    if (connected_) ApplyFaults(clock);
    if (const std::optional<double> angle_rad =
            kinect_ ? kinect_->TurnMotor(clock) : std::nullopt) {
      rig_.Send({Tilt{*angle_rad}});
    }
    if (base_) return base_->Listen(timeout, clock);
    std::this_thread::sleep_for(timeout);
  }

  void ApplyFaults(Time clock) {
    ActiveFaults of_base;
    ActiveFaults of_camera;
    for (const EmulatedFault& fault : options_.faults) {
      if (clock < fault.start || clock >= fault.start + fault.duration) continue;
      if (fault.of_base) of_base.insert(fault.kind);
      if (fault.of_camera) of_camera.insert(fault.kind);
      if (fault.kind == EmulatedFault::Kind::kUnplug) unplugged_ = HostNow();
    }
    if (base_) base_->SetFaults(of_base);
    if (kinect_) kinect_->SetFaults(of_camera);
  }

  Rig& rig_;
  EmulatorOptions options_;
  PrivateFolder folder_;
  std::optional<EmulatedBase> base_;
  std::optional<EmulatedKinect> kinect_;

  std::optional<Time> connected_;
  std::optional<Sample> next_;
  std::optional<Time> last_time_;
  Time elapsed_{};
  Time lag_{};
  Time sent_{};
  Time unplugged_{};
  bool has_ended_ = false;
};

Emulator::Emulator(Rig& rig, EmulatorOptions options)
    : server_(std::make_unique<Server>(rig, std::move(options))) {}

Emulator::~Emulator() = default;

std::optional<fs::path> Emulator::port() const {
  return server_->base_ ? std::optional(server_->base_->port()) : std::nullopt;
}

std::map<std::string, std::string> Emulator::environment() const {
  if (!server_->kinect_) return {};
  std::string libraries = HelperFolder() / "emulator";
  const char* others = std::getenv("LD_LIBRARY_PATH");
  if (others != nullptr && *others != '\0') libraries += fmt::format(":{}", others);
  return {{"LD_LIBRARY_PATH", libraries}, {stand_in::kPathVariable, server_->folder_ / "kinect"}};
}

std::optional<Emulator::Moment> Emulator::Step() { return server_->Step(); }

void Emulator::EndScene() {
  if (server_->kinect_) server_->kinect_->EndScene();
}

bool Emulator::has_client() const { return server_->HasClient(); }
bool Emulator::has_ended() const { return server_->has_ended_; }
Time Emulator::elapsed() const { return server_->elapsed_; }
Time Emulator::lag() const { return server_->lag_; }

}  // namespace skopos::hw
