#include "sweep/lists.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

// The place of the quote that closes the one at `open`, or else the last place.
std::size_t SkipQuoted(std::string_view text, std::size_t open) {
  const char quote = text[open];
  for (std::size_t at = open + 1; at < text.size(); ++at) {
    const bool escapes = quote == '"' ? text[at] == '\\' : text.substr(at).starts_with("''");
    if (escapes) {
      ++at;
    } else if (text[at] == quote) {
      return at;
    }
  }
  return text.size() - 1;
}

std::size_t EndOfValue(std::string_view text) {
  const std::size_t start = std::min(text.find_first_not_of(' '), text.size());
  // As in YAML, brackets and quotes mean nothing inside plain text.
  if (text.find_first_of("[{\"'", start) != start) return std::min(text.find(','), text.size());
  int depth = 0;
  char before = ',';
  for (std::size_t at = start; at < text.size(); ++at) {
    const char letter = text[at];
    const bool ends_key = before == ':' && (text[at - 1] == ' ' || text[at - 2] == '"');
    const bool begins_value = ends_key || before == ',' || before == '[' || before == '{';
    if (begins_value && (letter == '"' || letter == '\'')) at = SkipQuoted(text, at);
    if (letter == '[' || letter == '{') ++depth;
    if (letter == ']' || letter == '}') --depth;
    if (letter == ',' && depth <= 0) return at;
    if (letter != ' ') before = letter;
  }
  return text.size();
}

}  // namespace

std::vector<std::int64_t> ParseSeeds(std::string_view text) {
  std::vector<std::int64_t> seeds;
  for (const std::string& range : detail::Split(text, ',')) {
    const std::size_t dots = range.find("..");
    const std::optional<std::int64_t> first = detail::ParseInteger(range.substr(0, dots));
    const std::optional<std::int64_t> last =
        dots == std::string::npos ? first : detail::ParseInteger(range.substr(dots + 2));
    if (!first || !last || *first < 0 || *last < *first) {
      throw InputError(
          fmt::format("--seeds: expected a seed or a rising range such as 1..20, found {}",
                      detail::Quote(range)));
    }
    if (*last - *first >= kMaxSweepRuns - std::ssize(seeds))
      throw InputError(fmt::format("--seeds: the limit is {} runs", kMaxSweepRuns));
    for (std::int64_t step = 0; step <= *last - *first; ++step) seeds.push_back(*first + step);
  }
  std::vector<std::int64_t> sorted = seeds;
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end())
    throw InputError(fmt::format("--seeds: {} is given twice", *twice));
  return seeds;
}

std::vector<std::string> SplitValues(std::string_view text) {
  std::vector<std::string> values;
  while (true) {
    const std::size_t end = EndOfValue(text);
    values.emplace_back(detail::Trim(text.substr(0, end)));
    if (end == text.size()) return values;
    text.remove_prefix(end + 1);
  }
}

std::string FormatRanges(const std::vector<std::int64_t>& numbers, std::string_view dots) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] - 1 == numbers[last]) ++last;
    ranges.push_back(last == first ? fmt::to_string(numbers[first])
                                   : fmt::format("{}{}{}", numbers[first], dots, numbers[last]));
  }
  return detail::Join(ranges, ",");
}

Shard Shard::Parse(std::string_view text) {
  const std::vector<std::string> words = detail::Split(text, '/');
  const std::int64_t number = detail::ParseInteger(words.front()).value_or(-1);
  const std::int64_t shards = detail::ParseInteger(words.back()).value_or(0);
  if (words.size() != 2 || shards < 1 || shards > kMaxSweepRuns || number < 0 || number > shards) {
    throw InputError(fmt::format("--shard: expected I/N with I from 1 to N, such as 2/8, found {}",
                                 detail::Quote(text)));
  }
  return {(number + shards - 1) % shards, shards};
}

}  // namespace skopos::runner
