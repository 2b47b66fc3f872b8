#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/rig.hpp"

namespace skopos::hw {

// Something that befalls the emulated devices for a while, counted from the first connection.
struct EmulatedFault {
  enum class Kind { kStall, kUnplug, kBump, kCliff, kWheelDrop };

  Kind kind = Kind::kStall;
  Time start{};
  Time duration{};
  bool of_camera = true;
  bool of_base = true;

  // From KIND:START:DURATION, as in "unplug:5:2" or "camera-stall:1:0.5". Throws InputError.
  static EmulatedFault Parse(const std::string& text);
};

struct EmulatorOptions {
  std::string base_model = "kobuki";
  double pace = 1;           // Of the rig's time against the host's; at most 1.
  double corrupt_share = 0;  // Of the bytes that the base sends.
  double lost_share = 0;
  bool wraps = false;  // Starts every counter and clock just before it wraps.
  std::vector<EmulatedFault> faults;
  std::string kinect_defect = "none";  // One of KinectDefects().
  std::uint64_t seed = 1;

  std::function<void(const std::string&)> on_complaint;  // About what a driver has sent.
  std::function<void(double left_m_per_s, double right_m_per_s)> on_wheels;  // For each command.
};

std::vector<std::string> KinectDefects();

// Serves a rig's first base on a pseudo-terminal, and its first camera to the stand-in libfreenect.
// The rig's time starts with the first connection, and runs slow whenever the rig cannot keep up.
class Emulator {
 public:
  // An instant at which a frame or a base's reading went out, on both clocks.
  struct Moment {
    Time rig;
    Time host;
  };

  Emulator(Rig& rig, EmulatorOptions options);
  ~Emulator();

  std::optional<std::filesystem::path> port() const;
  std::map<std::string, std::string> environment() const;  // That a Kinect's driver needs.

  // Serves at most one sample, waiting no more than 20 ms for it to fall due.
  std::optional<Moment> Step();

  // Tells the camera's client that no more is coming, as a replaying library does.
  void EndScene();

  bool has_client() const;  // Or would have, but for a fault.
  bool has_ended() const;   // The rig has.
  Time elapsed() const;     // On the rig's clock.
  Time lag() const;         // How far the rig has fallen behind its pace.

 private:
  class Server;
  std::unique_ptr<Server> server_;
};

}  // namespace skopos::hw
