#pragma once

#include <string>
#include <vector>

#include "skopos/runner/detail/run_record.hpp"

// The tables that both the terminal and the report show.
namespace skopos::runner {

struct Table {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;
  std::size_t text_columns = 1;  // The rest hold figures, and are set flush right.
};

// Metric, limits, status, value.
Table ExpectationTable(const RunRecord& record);

// The few figures that say most about each kind of estimate, each with its coverage. With several
// stages that give one kind, there is a column for each.
Table HeadlineTable(const RunRecord& record);

// Time, memory and latency for each stage, and for simulation, input and output.
Table TimingTable(const RunRecord& record);

// Speed against real time, peak memory and dropped frames, in a sentence.
std::string TimingSummary(const RunRecord& record);

}  // namespace skopos::runner
