#include "experiments/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "skopos/core/detail/text.hpp"

namespace skopos::runner {
namespace {

std::string LastSteps(const std::string& path, char separator, std::size_t count) {
  std::vector<std::string> steps = detail::Split(path, separator);
  std::erase(steps, "");
  if (steps.size() > count) steps.erase(steps.begin(), steps.end() - static_cast<long>(count));
  std::string name = detail::Join(steps, {&separator, 1});
  if (name.ends_with(".yaml")) name.resize(name.rfind('.'));
  return name;
}

// The length of the whole words that all begin with.
std::size_t CommonStart(const std::vector<std::string>& labels) {
  const auto [first, last] = std::ranges::minmax(labels);
  const std::string common(first.begin(), std::ranges::mismatch(first, last).in1);
  return common.find_last_of(" ./") + 1;
}

}  // namespace

std::string Shorten(std::string_view text, std::size_t max_bytes) {
  if (text.size() <= max_bytes) return std::string(text);
  std::size_t length = max_bytes - 3;
  while (length > 0 && (text[length] & 0xC0) == 0x80) --length;  // Not within a letter.
  return fmt::format("{}...", text.substr(0, length));
}

std::string ValueLabel(const std::string& key, const std::string& value) {
  return IsPathKey(key) || key == "pipeline" ? value : key + "=" + value;
}

std::vector<std::string> ShortNames(const std::vector<std::string>& paths, char separator) {
  constexpr std::size_t kMaxSteps = 16;
  const std::size_t distinct = std::set(paths.begin(), paths.end()).size();
  std::vector<std::string> names(paths.size());
  for (std::size_t steps = 1; steps <= kMaxSteps; ++steps) {
    for (std::size_t i = 0; i < paths.size(); ++i) names[i] = LastSteps(paths[i], separator, steps);
    if (std::set(names.begin(), names.end()).size() == distinct) return names;
  }
  return paths;
}

std::string KeyLabel(const std::string& key, const std::vector<std::string>& keys) {
  constexpr std::size_t kLong = 24;
  const auto place = std::ranges::find(keys, key);
  if (key.size() <= kLong || place == keys.end()) return key;
  const std::string label = ShortNames(keys, '.')[place - keys.begin()];
  return detail::ParseInteger(label) ? key : label;  // A place in a list says too little.
}

std::vector<std::string> FitLabels(std::vector<std::string> labels, std::size_t max_bytes) {
  const auto fits = [&](const std::string& label) { return label.size() <= max_bytes; };
  if (std::ranges::all_of(labels, fits)) return labels;
  if (const std::size_t common = labels.size() > 1 ? CommonStart(labels) : 0; common > 3) {
    for (std::string& label : labels) label.replace(0, common, "...");
  }
  std::vector<std::string> fitted(labels.size());
  for (std::size_t i = 0; i < labels.size(); ++i) fitted[i] = Shorten(labels[i], max_bytes);
  if (std::set(fitted.begin(), fitted.end()).size() == fitted.size()) return fitted;
  for (std::size_t i = 0; i < labels.size(); ++i)
    fitted[i] = Shorten(fmt::format("{}: {}", i + 1, labels[i]), max_bytes);
  return fitted;
}

}  // namespace skopos::runner
