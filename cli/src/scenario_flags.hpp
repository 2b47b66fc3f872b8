#pragma once

#include <optional>
#include <string>

#include "command.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::cli {

// The flags that change a scenario, for every command that runs one.
class ScenarioFlags {
 public:
  // Given `replays`, --replay may be repeated, and goes there.
  void Declare(Arguments& arguments, std::vector<std::filesystem::path>* replays = nullptr);
  void DeclareHardware(Arguments& arguments);
  runner::ScenarioRequest Request(const std::string& scenario) const;

 private:
  runner::ScenarioRequest request_;
  std::optional<std::string> realtime_;
  std::optional<std::string> hardware_;
  std::optional<double> start_s_;
  std::optional<double> stop_s_;
};

}  // namespace skopos::cli
