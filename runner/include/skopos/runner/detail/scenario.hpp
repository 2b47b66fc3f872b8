#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/knowledge.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/registry.hpp"
#include "skopos/hw/detail/options.hpp"
#include "skopos/recording/recording.hpp"
#include "skopos/runner/detail/expectation.hpp"
#include "skopos/runner/detail/fault.hpp"
#include "skopos/sim/simulator.hpp"

namespace skopos::runner {

inline constexpr int kScenarioVersion = 1;

// The devices that a run drives for real. Only a flag says so: no file can move a robot.
enum class RealDevices { kNone, kBase, kAll };

// A scenario's name or file, and the flags that beat it.
struct ScenarioRequest {
  std::string scenario;
  std::vector<std::string> sets;  // Each KEY=VALUE.
  std::optional<std::int64_t> seed;
  std::optional<double> duration_s;
  std::optional<double> realtime;
  std::optional<std::filesystem::path> replay;
  std::vector<std::filesystem::path> plugins;
  RealDevices real = RealDevices::kNone;
  std::optional<std::string> port;
};

// One entry of the pipeline, with its options read.
struct StageUse {
  std::string name;
  StageType type;
  std::shared_ptr<const StageRecipe> recipe;
  Setting given;
};

// Files that beat what a device or a recording says of itself.
struct CalibrationFiles {
  std::optional<std::filesystem::path> camera;
  std::optional<std::filesystem::path> wheels;

  void Declare(OptionSet& options);
};

struct ScoringOptions {
  double event_tolerance_s = 1;

  void Declare(OptionSet& options);
};

// A scenario that has been read and checked, with everything that varies by seed drawn.
struct Scenario {
  std::string name;
  int version = kScenarioVersion;
  std::string description;
  std::int64_t seed = 1;
  std::optional<double> duration_s;
  std::optional<double> realtime;
  std::optional<std::filesystem::path> replay;
  Knowledge knowledge;
  sim::Scene scene;
  recording::Options recording;
  RealDevices real = RealDevices::kNone;
  hw::Options hardware;
  std::vector<Fault> faults;
  CalibrationFiles calibration;
  ScoringOptions scoring;
  std::vector<std::filesystem::path> plugins;
  std::vector<StageUse> pipeline;
  std::vector<Expectation> expectations;

  // Every setting, with absolute paths: loading this text gives the same scenario.
  std::string ToYaml() const;

  // The keys `pipeline` and `expect` are read apart, as they depend on the plugins.
  void Declare(OptionSet& options);

 private:
  Setting pipeline_setting_;
  Setting expect_setting_;
};

// Throws InputError, naming file, line and key, for anything wrong in it.
Scenario LoadScenario(const ScenarioRequest& request);

// Only the description, without loading meshes or plugins.
std::string ReadDescription(const std::filesystem::path& scenario_file);

// The shipped stages and those of the plugins: shared libraries, or Python files.
Registry LoadStages(const std::vector<std::filesystem::path>& plugins);

}  // namespace skopos::runner
