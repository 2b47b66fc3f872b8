#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/rig.hpp"

namespace skopos::detail {

// The scenario that a stream of samples was taken under.
struct ScenarioRecord {
  std::string name;
  std::int64_t seed = 0;
  std::string yaml;
};

// What `skopos export` tells the writer of a format.
struct ExportJob {
  std::filesystem::path out;  // Free to be written: a folder that is empty or not there, or a file.
  Devices devices;
  Givens givens;
  const Truth* truth = nullptr;  // Null if there is none, or it is to be left out.
  std::vector<Part> parts;       // Those whose shapes are known.
  std::optional<ScenarioRecord> scenario;
};

// Writes one format. Its maker throws InputError if the format cannot hold the job's devices.
class Exporter {
 public:
  virtual ~Exporter() = default;

  // Each sample as soon as the rig has given it, so that the truth can be asked for its time.
  virtual void Add(const Sample& sample) = 0;
  virtual void AddCommand(const Command& /*command*/) {}

  // Completes the output, also after an interruption.
  virtual void Close() = 0;
};

}  // namespace skopos::detail
