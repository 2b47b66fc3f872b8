#include "completion.hpp"

#include <algorithm>

#include "skopos/core/detail/text.hpp"
#include "skopos/runner/detail/scenario.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::cli {
namespace {

constexpr const char* kFiles = ":files\n";
constexpr std::string_view kOneOf = "One of ";

std::vector<std::string> Describable() {
  std::vector<std::string> names = runner::ShippedScenarios();
  const Registry registry = runner::LoadStages({});
  for (const StageType& type : registry.types()) names.push_back(type.name);
  for (const OptionInfo& key : DescribeOptions(runner::Scenario())) names.push_back(key.name);
  names.insert(names.end(), {"keys", "metrics"});
  return names;
}

std::string CompleteValue(const std::string& command, const ArgumentFacts& argument,
                          const std::string& start) {
  const std::string& kind = argument.value.empty() ? argument.name : argument.value;
  if (kind.find('|') != std::string::npos) return Matching(detail::Split(kind, '|'), start);
  if (argument.help.starts_with(kOneOf)) {
    std::vector<std::string> choices = detail::Split(argument.help.substr(kOneOf.size()), ',');
    for (std::string& choice : choices) choice = std::string(detail::Trim(choice));
    return Matching(choices, start);
  }
  if (kind == "NAME") return command == "describe" ? Matching(Describable(), start) + kFiles : "";
  if (kind == "SCENARIO" || kind == "IN") {
    return Matching(runner::ShippedScenarios(), start) + kFiles;
  }
  constexpr std::array kPaths = {"DEV", "DIR", "FILE", "LIB", "OUT", "PATH", "RUN"};
  const auto is_path = [&](const char* word) { return kind.starts_with(word); };
  return std::ranges::any_of(kPaths, is_path) ? kFiles : "";
}

}  // namespace

std::string Matching(const std::vector<std::string>& candidates, const std::string& start) {
  std::string lines;
  for (const std::string& candidate : candidates) {
    if (candidate.starts_with(start)) lines.append(candidate).append("\n");
  }
  return lines;
}

std::string Complete(const std::string& command, const std::vector<ArgumentFacts>& arguments,
                     const std::vector<std::string>& words) {
  std::vector<std::string> flags;
  std::vector<const ArgumentFacts*> positionals;
  for (const ArgumentFacts& argument : arguments) {
    if (argument.name.starts_with('-')) {
      flags.push_back(argument.name);
    } else {
      positionals.push_back(&argument);
    }
  }

  const ArgumentFacts* awaited = nullptr;  // The flag whose value comes next.
  std::size_t given = 0;
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    if (std::exchange(awaited, nullptr) != nullptr) continue;
    const auto flag = std::ranges::find(arguments, words[i], &ArgumentFacts::name);
    if (!words[i].starts_with('-')) {
      ++given;
    } else if (flag != arguments.end() && flag->takes_value) {
      awaited = &*flag;
    }
  }

  const std::string& start = words.back();
  if (awaited != nullptr) return CompleteValue(command, *awaited, start);
  if (start.starts_with('-') || positionals.empty()) return Matching(flags, start);
  if (given >= positionals.size() && !positionals.back()->is_repeated)
    return Matching(flags, start);
  return CompleteValue(command, *positionals[std::min(given, positionals.size() - 1)], start);
}

}  // namespace skopos::cli
