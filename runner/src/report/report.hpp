#pragma once

#include <string>
#include <vector>

#include "report/gallery.hpp"
#include "report/plot.hpp"
#include "scoring/scores.hpp"
#include "skopos/runner/detail/run_record.hpp"

namespace skopos::runner {

struct ReportContent {
  const RunRecord& record;
  const std::string& description;
  const ScoringInput& results;
  const std::vector<Plot>& plots;
  const Gallery& gallery;
};

// A run's report.html.
std::string RenderReport(const ReportContent& content);

}  // namespace skopos::runner
