#pragma once

#include <string>
#include <string_view>
#include <vector>

// Keys, values and paths, made short enough for tables and plots.
namespace skopos::runner {

// At most so many bytes of UTF-8 text, with an ellipsis if it was longer.
std::string Shorten(std::string_view text, std::size_t max_bytes);

// Whether a key's values are scenarios or recordings.
inline bool IsPathKey(std::string_view key) { return key == "scenario" || key == "replay"; }

// "KEY=VALUE", or only the value where that says enough.
std::string ValueLabel(const std::string& key, const std::string& value);

// For each path, as few of its last steps as tell it from the others, without ".yaml".
std::vector<std::string> ShortNames(const std::vector<std::string>& paths, char separator = '/');

// A long key's last steps, as many as tell it from the other keys; or else the key.
std::string KeyLabel(const std::string& key, const std::vector<std::string>& keys);

// Each in at most so many bytes, and still told apart: what all begin with is the first to go.
std::vector<std::string> FitLabels(std::vector<std::string> labels, std::size_t max_bytes);

}  // namespace skopos::runner
