#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// The lists that a sweep's flags hold. Each parser throws InputError, naming the flag.
namespace skopos::runner {

inline constexpr std::int64_t kMaxSweepRuns = 1'000'000;

// Such as "1..20" or "3,7,10..12".
std::vector<std::int64_t> ParseSeeds(std::string_view text);

// YAML values as they were typed, split at the commas that are outside brackets and quotes.
std::vector<std::string> SplitValues(std::string_view text);

// The opposite of ParseSeeds, for numbers that rise, with `dots` between the ends of a range.
std::string FormatRanges(const std::vector<std::int64_t>& numbers, std::string_view dots);

// One of several nearly equal, unbroken slices of a sweep's runs.
struct Shard {
  std::int64_t index = 0;
  std::int64_t count = 1;

  // "I/N". Shard 0 is shard N, so that I can count from 0 or from 1.
  static Shard Parse(std::string_view text);

  std::int64_t First(std::int64_t runs) const { return index * runs / count; }
  std::int64_t End(std::int64_t runs) const { return (index + 1) * runs / count; }
};

}  // namespace skopos::runner
