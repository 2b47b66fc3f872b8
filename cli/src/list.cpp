#include <fmt/format.h>

#include "commands.hpp"
#include "skopos/runner/detail/scenario.hpp"
#include "skopos/runner/detail/shipped.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

class ListCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("--plugin", "LIB", plugins_, "List this plugin's stages too");
  }

  int Run() override {
    runner::Table scenarios{.text_columns = 2};
    for (const std::string& name : runner::ShippedScenarios()) {
      const auto file = runner::ShippedFolder() / "scenarios" / (name + ".yaml");
      scenarios.rows.push_back({name, runner::ReadDescription(file)});
    }
    runner::Table stages{.text_columns = 2};
    const Registry registry = runner::LoadStages(plugins_);
    for (const StageType& type : registry.types()) stages.rows.push_back({type.name, type.help});
    Print(fmt::format("Scenarios:\n{}\nStages:\n{}\n`skopos describe NAME` says more about each.\n",
                      FormatTable(scenarios), FormatTable(stages)));
    return kDone;
  }

 private:
  std::vector<std::filesystem::path> plugins_;
};

}  // namespace

std::unique_ptr<Command> MakeList() { return std::make_unique<ListCommand>(); }

}  // namespace skopos::cli
