#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/commands.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/samples.hpp"
#include "skopos/core/time.hpp"
#include "skopos/core/value.hpp"

namespace skopos {

// What a flawless camera would see, on the pixels of the colour image.
struct Labels {
  Intrinsics intrinsics;  // The true ones, which a calibration only comes near.
  DepthImage depth;
  Image<std::uint16_t> parts;  // 0 where no part shows, or else 1 + an index into `part_names`.
  std::vector<std::string> part_names;
};

// What really happened, in the types of estimates.hpp. Scores use it; no stage is given it.
class Truth {
 public:
  virtual ~Truth() = default;

  // The pose of each subject that is known at that time. A rig can answer for at least the second
  // before its latest sample, within that sample's leg.
  virtual std::vector<Value> At(Time time) const = 0;

  // Every event so far, in order; absent if events are not known, as opposed to none happening.
  virtual std::optional<std::vector<Value>> Events() const { return std::nullopt; }

  // What holds for the whole run, such as a true calibration.
  virtual std::vector<Value> Constants() const { return {}; }

  // Drawn on request, for the times that At can answer for. Absent if the rig cannot draw them.
  virtual std::optional<Labels> Label(std::string_view /*camera*/, Time /*time*/) const {
    return std::nullopt;
  }
};

// How a live device has fared so far.
struct DeviceHealth {
  std::string device;
  bool is_connected = true;
  std::int64_t received = 0;  // Images or messages.
  std::int64_t dropped = 0;   // Because the pipeline was slow.
  std::int64_t corrupt = 0;
  std::int64_t gaps = 0;  // Times that it fell silent or was unplugged.
  std::string state;      // A few words, such as "stopped: bumper pressed"; empty if all is well.
};

// Sensors and actuators, whether simulated, recorded or live.
class Rig {
 public:
  virtual ~Rig() = default;

  virtual const Devices& devices() const = 0;

  virtual Givens givens() const { return {}; }

  // The next sample in time order, or nothing at the end.
  virtual std::optional<Sample> Next() = 0;

  // A rig that cannot act, such as a recording, discards commands.
  virtual void Send(const Command& /*command*/) {}

  // Null if nothing is known.
  virtual const Truth* truth() const { return nullptr; }

  // The share of its samples that it has given so far, if it can tell.
  virtual std::optional<double> progress() const { return std::nullopt; }

  // Whether it runs on whether or not it is asked for samples, as real devices do.
  virtual bool is_live() const { return false; }
  virtual std::vector<DeviceHealth> health() const { return {}; }

  // Facts for the report, such as "calibration": where the calibration came from.
  virtual std::map<std::string, std::string> notes() const { return {}; }
};

}  // namespace skopos
