#include "skopos/core/detail/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>

namespace skopos::detail {
namespace {

constexpr std::int64_t kNsPerSecond = 1'000'000'000;
constexpr double kMaxSeconds = 9e9;  // What nanoseconds in 64 bits can hold.

template <class T>
std::optional<T> ParseWhole(std::string_view text) {
  text = Trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> costs(b.size() + 1);
  std::iota(costs.begin(), costs.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = costs[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = costs[j];
      costs[j] = std::min({replaced, costs[j] + 1, costs[j - 1] + 1});
    }
  }
  return costs.back();
}

}  // namespace

std::string_view Trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::string ToLower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string> Split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    pieces.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

std::string Join(const std::vector<std::string>& words, std::string_view separator) {
  return fmt::to_string(fmt::join(words, separator));
}

std::optional<double> ParseNumber(std::string_view text) { return ParseWhole<double>(text); }

std::optional<std::int64_t> ParseInteger(std::string_view text) {
  return ParseWhole<std::int64_t>(text);
}

std::optional<Time> ParseTime(std::string_view text) {
  text = Trim(text);
  const std::optional<double> seconds = ParseNumber(text);
  if (!seconds || !(std::abs(*seconds) < kMaxSeconds)) return std::nullopt;
  if (text.find_first_of("eE") != std::string_view::npos) return FromSeconds(*seconds);

  const std::size_t point = std::min(text.find('.'), text.size());
  const std::int64_t whole = std::abs(ParseInteger(text.substr(0, point)).value_or(0));
  const Time size =
      Time(whole * kNsPerSecond) + FromSeconds(ParseNumber(text.substr(point)).value_or(0));
  return text.starts_with('-') ? -size : size;
}

std::string FormatTime(Time time) {
  const std::int64_t size = std::abs(time.count());
  std::string text = fmt::format("{}{}.{:09}", time.count() < 0 ? "-" : "", size / kNsPerSecond,
                                 size % kNsPerSecond);
  if (text.ends_with("000")) text.resize(text.size() - 3);
  return text;
}

std::string Suggest(std::string_view word, const std::vector<std::string>& known) {
  if (known.empty()) return "there are none";
  const std::string typed = ToLower(word.substr(0, 200));
  const auto distance = [&](const std::string& candidate) {
    const std::string lower = ToLower(candidate);
    const bool is_stem =
        typed.size() >= 3 && lower.starts_with(typed);  // As "margin" of "margin_deg".
    return std::min(EditDistance(typed, lower), is_stem ? 2 : std::string::npos);
  };
  const std::string& nearest = *std::ranges::min_element(known, {}, distance);
  if (distance(nearest) <= std::max<std::size_t>(2, typed.size() / 3)) {
    return fmt::format("did you mean '{}'?", nearest);
  }
  if (known.size() > 16) return fmt::format("the nearest known one is '{}'", nearest);
  return "the known ones are " + Join(known, ", ");
}

std::string Quote(std::string_view text) {
  constexpr std::size_t kMaxShown = 80;
  std::size_t length = std::min(text.size(), kMaxShown);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;  // UTF-8.
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(shown, [](unsigned char code) { return code < ' ' || code == 127; }, '?');
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

std::string ShellQuote(std::string_view word) {
  const auto is_plain = [](unsigned char code) {
    return (code < 0x80 && std::isalnum(code) != 0) ||
           std::string_view("%+,-./:=@_").find(static_cast<char>(code)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  return fmt::format("'{}'", Join(Split(word, '\''), R"('\'')"));
}

}  // namespace skopos::detail
