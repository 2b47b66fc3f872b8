#include "skopos/runner/detail/record.hpp"

#include <fmt/format.h>

#include "session/calibration.hpp"
#include "skopos/core/detail/calibration_file.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/new_file.hpp"
#include "skopos/recording/detail/recorder.hpp"

namespace skopos::runner {

std::unique_ptr<Rig> Record(const Scenario& scenario, std::unique_ptr<Rig> rig,
                            const RecordRequest& request) {
  const std::string extension = detail::ToLower(request.file.extension().string());
  if (extension == ".bag" || extension == ".db3") {
    throw InputError(
        fmt::format("--record writes MCAP, so end the name {} in .mcap", request.file.string()));
  }
  if (scenario.replay) recording::CheckApart(request.file, *scenario.replay);
  std::map<std::string, std::string> notes;
  recording::RecorderOptions options{
      .file = request.file,
      .overwrite = request.overwrite,
      .scenario = detail::ScenarioRecord{scenario.name, scenario.seed, scenario.ToYaml()},
      .devices = UserCalibration(scenario.calibration, rig->devices(), notes).devices(),
      .on_late_failure = request.on_late_failure};
  if (scenario.calibration.wheels) {
    options.wheels = detail::LoadWheelCalibration(*scenario.calibration.wheels);
  }
  if (scenario.duration_s) options.duration = FromSeconds(*scenario.duration_s);
  return std::make_unique<recording::Recorder>(std::move(rig), std::move(options));
}

}  // namespace skopos::runner
