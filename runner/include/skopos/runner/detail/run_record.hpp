#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "skopos/runner/detail/expectation.hpp"

namespace skopos::runner {

using Metrics = std::map<std::string, double>;

// How a run went: the content of its metrics.json.
struct RunRecord {
  static constexpr int kVersion = 1;

  enum class Ending { kComplete, kInterrupted, kBadInput, kFailed };

  std::string scenario;
  std::int64_t seed = 0;
  Ending ending = Ending::kComplete;
  std::string failure;  // The message, for the last two endings.
  Metrics metrics;      // The same whenever the run is repeated.
  Metrics timing;       // Not so. Expectations name these with "timing." in front.
  std::vector<Judgement> expectations;
  std::map<std::string, std::string> provenance;
  std::vector<std::string> warnings;

  int Count(Judgement::Status status) const;
  bool Passed() const;          // Complete, and no expectation missed.
  std::string Verdict() const;  // One line, such as "Passed: 3 of 3 expectations met".

  void Save(const std::filesystem::path& file) const;
  static RunRecord Load(const std::filesystem::path& file);  // Throws InputError.
};

// A figure as people read it: three significant digits, and whole numbers in full.
std::string FormatFigure(double value);

}  // namespace skopos::runner
