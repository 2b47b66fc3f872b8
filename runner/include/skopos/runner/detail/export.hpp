#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "skopos/core/detail/exporter.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// Feeds an exporter with a recording or a simulated scenario, whichever the request names.
class Export {
 public:
  // Told the progress after each sample; returning false ends the export there.
  using GoesOn = std::function<bool(std::optional<double>)>;

  Export(const ScenarioRequest& request, bool with_truth);

  const detail::ExportJob& job() const { return job_; }  // Without its `out`.

  // Closes the exporter, and returns the number of samples. The scenario's stages run only where
  // they drive a simulated robot.
  std::int64_t Run(detail::Exporter& exporter, const GoesOn& goes_on);

 private:
  Scenario scenario_;
  std::unique_ptr<Rig> rig_;
  detail::ExportJob job_;
};

}  // namespace skopos::runner
