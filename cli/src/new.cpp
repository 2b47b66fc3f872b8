#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "commands.hpp"
#include "skopos/core/detail/child_process.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/version.hpp"
#include "skopos/runner/detail/scenario.hpp"
#include "skopos/runner/detail/shipped.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

namespace fs = std::filesystem;
using Words = std::map<std::string, std::string>;

// The templates are working files, so the stage in them has a real name.
constexpr const char* kTemplateName = "my-stage";

// In one pass, so that what replaces a word is left as it is.
std::string Substitute(std::string_view text, const Words& words) {
  std::string result;
  while (!text.empty()) {
    const auto word = std::ranges::find_if(
        words, [&](const auto& entry) { return text.starts_with(entry.first); });
    result += word != words.end() ? word->second : text.substr(0, 1);
    text.remove_prefix(word != words.end() ? word->first.size() : 1);
  }
  return result;
}

fs::path Templates() { return runner::ShippedFolder() / "templates"; }

void WriteFrom(const fs::path& source, const fs::path& file, const Words& words) {
  try {
    detail::WriteFile(file, Substitute(detail::ReadText(source, detail::kMegabyte), words));
  } catch (const std::runtime_error& error) {
    throw InputError(error.what());
  }
  Print(fmt::format("Wrote {}\n", file.string()));
}

// The name becomes that of a stage, of files and of a CMake project.
void CheckStageName(const std::string& name) {
  const auto is_plain = [](unsigned char code) { return code < 0x80; };
  if (!detail::IsName(name) || !std::ranges::all_of(name, is_plain) || std::isalpha(name[0]) == 0) {
    throw InputError(fmt::format(
        "{} cannot name a plugin: start with a letter, and use only a-z, A-Z, digits, '-' and '_'",
        detail::Quote(name)));
  }
  if (runner::LoadStages({}).Find(name) != nullptr) {
    throw InputError(fmt::format("a shipped stage is called '{}'; choose another name", name));
  }
  const std::vector<OptionInfo> keys = DescribeOptions(runner::Scenario());
  if (std::ranges::count(keys, name, &OptionInfo::name) > 0 || name == "null") {
    throw InputError(fmt::format("'{}' has a meaning in scenarios; choose another name", name));
  }
}

std::string Program() {
  return detail::FindProgram("skopos") ? "skopos"
                                       : detail::ShellQuote(runner::ProgramPath().string());
}

void NewScenario(fs::path file) {
  const std::string extension = detail::ToLower(file.extension().string());
  if (extension != ".yaml" && extension != ".yml") file += ".yaml";
  if (fs::exists(fs::symlink_status(file))) {
    throw InputError(fmt::format("{} is there already; choose another name", file.string()));
  }
  WriteFrom(Templates() / "scenario.yaml", file, {});
  Print(fmt::format("\nRun it:\n  {} run {}\n", Program(), detail::ShellQuote(file.string())));
}

void NewPlugin(fs::path folder, bool in_python) {
  if (!folder.has_filename()) folder = folder.parent_path();
  const std::string name = folder.filename();
  CheckStageName(name);
  if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder))) {
    throw InputError(fmt::format("{} is there already; choose another name", folder.string()));
  }
  const Words words = {{kTemplateName, name},
                       {"@PLUGIN@", in_python ? name + ".py" : fmt::format("build/lib{}.so", name)},
                       {"@PREFIX@", runner::InstallPrefix()},
                       {"@VERSION@", SKOPOS_VERSION}};
  for (const fs::directory_entry& entry :
       fs::directory_iterator(Templates() / (in_python ? "python" : "cpp"))) {
    if (!entry.is_regular_file()) continue;
    WriteFrom(entry, folder / Substitute(entry.path().filename().string(), words), words);
  }
  WriteFrom(Templates() / "plugin.yaml", folder / (name + ".yaml"), words);
  Print(fmt::format("\nRun it:\n  cd {}\n{}  {} run {}.yaml --profile\n",
                    detail::ShellQuote(folder.string()),
                    in_python ? "" : "  cmake -B build && cmake --build build\n", Program(), name));
}

class NewCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("KIND", "plugin|scenario", kind_,
                  "A folder with a stage, a scenario and a test; or a commented scenario file");
    arguments.Add("NAME", "", name_, "Of the new folder and its stage, or of the file");
    arguments.AddFlag("--python", in_python_, "Write the plugin in Python, not in C++");
  }

  int Run() override {
    if (kind_ == "plugin") {
      NewPlugin(name_, in_python_);
    } else if (kind_ == "scenario") {
      if (in_python_) throw InputError("--python is for `skopos new plugin`");
      NewScenario(name_);
    } else {
      throw InputError(fmt::format("cannot make a new {}; {}", detail::Quote(kind_),
                                   detail::Suggest(kind_, {"plugin", "scenario"})));
    }
    return kDone;
  }

 private:
  std::string kind_;
  fs::path name_;
  bool in_python_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeNew() { return std::make_unique<NewCommand>(); }

}  // namespace skopos::cli
