#pragma once

#include <filesystem>
#include <string>

#include "compare/comparison.hpp"
#include "skopos/runner/detail/summary.hpp"

// A comparison in each form of text.
namespace skopos::runner {

std::string VerdictLine(const Comparison& comparison);

// What the intervals are and how the differences were tested, fit for a caption.
std::string MethodNote(const Comparison& comparison);

std::string TitleOf(const Comparison::Metric& metric);

// A row for each method and a column for each sequence.
Table MethodTable(const Comparison& comparison, const Comparison::Metric& metric);
void SaveMethodTables(const Comparison& comparison, const std::filesystem::path& csv_file);
std::string ToMarkdown(const Comparison& comparison);
std::string ToLatex(const Comparison& comparison);

// A row for each metric, sequence and method, with its difference from the baseline.
Table DifferenceTable(const Comparison& comparison);
void SaveDifferences(const Comparison& comparison, const std::filesystem::path& csv_file);

// A test case for each difference, which fails if that is a regression.
std::string ToJunit(const Comparison& comparison);

}  // namespace skopos::runner
