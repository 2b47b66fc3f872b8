#include "command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cmath>
#include <utility>

#include "completion.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/version.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

std::string command_line;

template <class T>
void Assign(const std::string& name, const std::string& word, T& member) {
  if constexpr (requires { member.has_value(); }) {
    Assign(name, word, member.emplace());
  } else if constexpr (requires { member.emplace_back(); }) {
    Assign(name, word, member.emplace_back());
  } else if constexpr (std::is_integral_v<T>) {
    const std::optional<std::int64_t> number = detail::ParseInteger(word);
    if (!number || !std::in_range<T>(*number)) {
      throw InputError(
          fmt::format("{}: expected a whole number, found {}", name, detail::Quote(word)));
    }
    member = static_cast<T>(*number);
  } else if constexpr (std::is_floating_point_v<T>) {
    member = ParseFlagNumber(name, word);
  } else {
    if (word.empty()) throw InputError(fmt::format("{} cannot be empty", name));
    member = word;
  }
}

void RefuseExtras(const CLI::App& app) {
  const std::vector<std::string> extras = app.remaining();
  if (extras.empty()) return;
  const auto flag =
      std::ranges::find_if(extras, [](const std::string& word) { return word.starts_with("-"); });
  if (flag == extras.end()) {
    throw InputError(fmt::format("{} is one word too many; see `{} --help`",
                                 detail::Quote(extras.front()), app.get_name()));
  }
  std::vector<std::string> known;
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  const std::string name = flag->substr(0, flag->find('='));
  throw InputError(fmt::format("`{}` has no flag {}; {}", app.get_name(), detail::Quote(name),
                               detail::Suggest(name, known)));
}

int RunCommand(const CommandEntry& entry, std::vector<std::string> words) {
  CLI::App app(entry.help, "skopos " + entry.name);
  app.allow_extras();
  app.get_formatter()->column_width(26);
  app.get_formatter()->label("REQUIRED", "");
  const std::unique_ptr<Command> command = entry.make();
  Arguments arguments(app);
  command->Declare(arguments);
  try {
    std::ranges::reverse(words);  // As CLI11 takes them.
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    Print(app.help());
    return kDone;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see `{} --help`", error.what(), app.get_name()));
  }
  RefuseExtras(app);
  return command->Run();
}

std::string CompleteWords(const std::vector<CommandEntry>& entries,
                          const std::vector<std::string>& words) {
  if (words.size() < 2 || words.front() == "help") {
    std::vector<std::string> names(entries.size());
    std::ranges::transform(entries, names.begin(), &CommandEntry::name);
    return Matching(names, words.empty() ? "" : words.back());
  }
  const auto entry = std::ranges::find(entries, words.front(), &CommandEntry::name);
  if (entry == entries.end()) return "";
  CLI::App app;
  const std::unique_ptr<Command> command = entry->make();
  Arguments arguments(app);
  command->Declare(arguments);
  std::vector<ArgumentFacts> facts;
  for (const CLI::Option* option : app.get_options()) {
    facts.push_back({option->get_name(), option->get_type_name(), option->get_description(),
                     option->get_items_expected_max() > 0, option->get_allow_extra_args()});
  }
  return Complete(entry->name, facts, {words.begin() + 1, words.end()});
}

std::string Overview(const std::vector<CommandEntry>& entries) {
  runner::Table table{.text_columns = 2};
  for (const CommandEntry& entry : entries) table.rows.push_back({entry.name, entry.help});
  return fmt::format(
      "Skopos {}: a testbed for RGB-D perception and wheeled-robot localisation\n\n"
      "Usage: skopos COMMAND [ARGUMENTS]\n\n{}\n"
      "Start with `skopos run guidance`. Each command has its own --help.\n",
      SKOPOS_VERSION, FormatTable(table));
}

}  // namespace

template <class T>
void Arguments::Add(const std::string& name, const std::string& value, T& member,
                    const std::string& help) {
  constexpr bool kIsList = requires { member.emplace_back(); };
  constexpr bool kIsOptional = requires { member.has_value(); };
  const bool is_positional = !name.starts_with('-');
  const auto read = [name, &member](const CLI::results_t& words) {
    for (const std::string& word : words) Assign(name, word, member);
    return true;
  };
  CLI::Option* option = app_.add_option(name, CLI::callback_t(read), help)->type_name(value);
  option->required(is_positional && !kIsOptional);
  option->multi_option_policy(kIsList ? CLI::MultiOptionPolicy::TakeAll
                                      : CLI::MultiOptionPolicy::TakeLast);
  if (kIsList && is_positional)
    option->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define SKOPOS_ARGUMENT_TYPE(T)                                                                 \
  template void Arguments::Add(const std::string&, const std::string&, T&, const std::string&); \
  template void Arguments::Add(const std::string&, const std::string&, std::optional<T>&,       \
                               const std::string&);                                             \
  template void Arguments::Add(const std::string&, const std::string&, std::vector<T>&,         \
                               const std::string&)
// NOLINTEND(bugprone-macro-parentheses)
SKOPOS_ARGUMENT_TYPE(std::string);
SKOPOS_ARGUMENT_TYPE(std::filesystem::path);
SKOPOS_ARGUMENT_TYPE(int);
SKOPOS_ARGUMENT_TYPE(std::int64_t);
SKOPOS_ARGUMENT_TYPE(double);

void Arguments::AddFlag(const std::string& name, bool& member, const std::string& help) {
  app_.add_flag(name, member, help);
}

void Arguments::AddFlag(const std::string& name, const std::string& bare,
                        std::optional<std::string>& member, const std::string& help) {
  app_.add_flag(name, help)->each([bare, &member](const std::string& word) {
    member = word == "true" ? bare : word;
  });
}

void Arguments::Require(const std::string& name) { app_.get_option(name)->required(); }

double ParseFlagNumber(const std::string& name, const std::string& word) {
  const std::optional<double> number = detail::ParseNumber(word);
  if (number && std::isfinite(*number)) return *number;
  throw InputError(fmt::format("{}: expected a number, found {}", name, detail::Quote(word)));
}

const std::string& CommandLine() { return command_line; }

int Dispatch(const std::vector<CommandEntry>& entries, std::vector<std::string> words) {
  command_line = "skopos";
  for (const std::string& word : words) command_line.append(" ").append(detail::ShellQuote(word));
  if (words.size() == 2 && words.front() == "help") words = {words.back(), "--help"};
  const std::string name = words.empty() ? "help" : words.front();
  if (name == "--complete") {
    Print(CompleteWords(entries, {words.begin() + 1, words.end()}));
    return kDone;
  }
  if (name == "help" || name == "--help" || name == "-h" || name == "--version") {
    Print(name == "--version" ? "skopos " SKOPOS_VERSION "\n" : Overview(entries));
    return words.empty() ? kBadInput : kDone;
  }

  std::vector<std::string> names;
  for (const CommandEntry& entry : entries) {
    if (entry.name == name) return RunCommand(entry, {words.begin() + 1, words.end()});
    names.push_back(entry.name);
  }
  throw InputError(
      fmt::format("there is no command {}; {}", detail::Quote(name), detail::Suggest(name, names)));
}

}  // namespace skopos::cli
