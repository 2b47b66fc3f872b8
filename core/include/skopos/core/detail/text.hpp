#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/time.hpp"

// Words and numbers, whatever the locale.
namespace skopos::detail {

std::string_view Trim(std::string_view text);
std::string ToLower(std::string_view text);  // ASCII letters only.
std::vector<std::string> Split(std::string_view text, char separator);
std::string Join(const std::vector<std::string>& words, std::string_view separator);

// Each takes the whole text or gives nothing. ParseNumber accepts "nan" and "inf".
std::optional<double> ParseNumber(std::string_view text);
std::optional<std::int64_t> ParseInteger(std::string_view text);

// Seconds, exact to the nanosecond even at Unix times.
std::optional<Time> ParseTime(std::string_view text);
std::string FormatTime(Time time);  // Six decimals, or nine where they are needed.

// The end of a message about an unknown word: "did you mean 'x'?", or else the known words.
std::string Suggest(std::string_view word, const std::vector<std::string>& known);

// Text from a file, made fit for a message: in quotes, shortened, and with no control codes.
std::string Quote(std::string_view text);

// A word that a POSIX shell reads back as exactly this text.
std::string ShellQuote(std::string_view word);

}  // namespace skopos::detail
