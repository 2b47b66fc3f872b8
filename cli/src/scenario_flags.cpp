#include "scenario_flags.hpp"

#include <fmt/format.h>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::cli {

void ScenarioFlags::Declare(Arguments& arguments, std::vector<std::filesystem::path>* replays) {
  if (replays != nullptr) {
    arguments.Add("--replay", "PATH", *replays, "Run on this recording; repeat it for several");
  } else {
    arguments.Add("--replay", "PATH", request_.replay,
                  "Run on this recording; its kind is detected");
  }
  arguments.Add("--start", "S", start_s_, "Begin this long after the recording's first sample");
  arguments.Add("--stop", "S", stop_s_, "End this long after the recording's first sample");
  arguments.Add("--seed", "N", request_.seed, "Decides everything that is random");
  arguments.Add("--set", "KEY=VALUE", request_.sets,
                "Beats the file: a dotted key or STAGE.OPTION, and a YAML value");
  arguments.Add("--duration", "S", request_.duration_s,
                "End this many seconds after the first sample");
  arguments.Add("--plugin", "LIB", request_.plugins,
                "Load the stages of a shared library or Python file");
  arguments.AddFlag(
      "--realtime", "1", realtime_,
      "Drop frames as a live camera would; --realtime=3 for a computer 3 times slower");
}

void ScenarioFlags::DeclareHardware(Arguments& arguments) {
  arguments.AddFlag("--hw", "all", hardware_,
                    "Run on the real devices; --hw=base drives a real base in the simulated world");
  arguments.Add("--port", "DEV", request_.port, "The base's terminal, such as /dev/ttyUSB0");
}

runner::ScenarioRequest ScenarioFlags::Request(const std::string& scenario) const {
  runner::ScenarioRequest request = request_;
  request.scenario = scenario;
  if (start_s_) request.sets.push_back(fmt::format("recording.start={}", *start_s_));
  if (stop_s_) request.sets.push_back(fmt::format("recording.stop={}", *stop_s_));
  if (realtime_) request.realtime = ParseFlagNumber("--realtime", *realtime_);
  if (hardware_ && hardware_ != "all" && hardware_ != "base") {
    throw InputError(
        fmt::format("expected --hw or --hw=base, found {}", detail::Quote(*hardware_)));
  }
  if (hardware_)
    request.real = hardware_ == "all" ? runner::RealDevices::kAll : runner::RealDevices::kBase;
  if (request.port && !hardware_) throw InputError("--port is for a real base; add --hw");
  return request;
}

}  // namespace skopos::cli
