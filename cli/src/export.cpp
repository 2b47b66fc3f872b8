#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "interrupt.hpp"
#include "scenario_flags.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/exporters.hpp"
#include "skopos/recording/detail/new_file.hpp"
#include "skopos/runner/detail/export.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

namespace fs = std::filesystem;

struct Format {
  std::string_view name;
  bool is_folder;
  std::unique_ptr<detail::Exporter> (*make)(const detail::ExportJob&);
};

constexpr Format kFormats[] = {
    {"mcap", false, &recording::MakeMcapExporter},
    {"tum", true, &recording::MakeTumExporter},
    {"bop", true, &recording::MakeBopExporter},
    {"fakenect", true, &recording::MakeFakenectExporter},
};

std::vector<std::string> FormatNames() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.emplace_back(format.name);
  return names;
}

const Format& FindFormat(const std::string& name) {
  const auto* format = std::ranges::find(kFormats, detail::ToLower(name), &Format::name);
  if (format != std::end(kFormats)) return *format;
  throw InputError(fmt::format("--to: there is no format {}; {}", detail::Quote(name),
                               detail::Suggest(name, FormatNames())));
}

class ExportCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("IN", "", in_, "A recording, or a scenario to simulate");
    arguments.Add("OUT", "", out_, "A new file for mcap, or else a new or empty folder");
    arguments.Add("--to", "FORMAT", format_, "One of " + detail::Join(FormatNames(), ", "));
    arguments.Require("--to");
    flags_.Declare(arguments);
    arguments.AddFlag("--no-truth", no_truth_, "Leave out poses, labels and the scenario");
    arguments.AddFlag("--overwrite", overwrite_, "Replace OUT if it is a file");
  }

  int Run() override {
    const Format& format = FindFormat(format_);
    CheckOut(format);
    runner::Export work(flags_.Request(in_), !no_truth_);
    detail::ExportJob job = work.job();
    job.out = out_;
    const std::unique_ptr<detail::Exporter> exporter = format.make(job);

    CatchInterrupts();
    ProgressBar bar;
    const std::int64_t count = work.Run(*exporter, [&](std::optional<double> progress) {
      if (bar.IsDue()) bar.Show(progress, out_.filename().string());
      return Interruption() == 0;
    });
    bar.Clear();
    Print(fmt::format("{} {} samples to {}\n", Interruption() == 0 ? "Wrote" : "Interrupted after",
                      count, out_.string()));
    return Interruption() == 0 ? kDone : 128 + Interruption();
  }

 private:
  void CheckOut(const Format& format) const {
    if (!format.is_folder) {
      recording::CheckApart(out_, in_);
      return recording::CheckNewFile(out_, overwrite_);
    }
    if (fs::exists(out_) && !(fs::is_directory(out_) && fs::is_empty(out_))) {
      throw InputError(
          fmt::format("{} is there already; name a new or empty folder", out_.string()));
    }
    recording::CheckNewFile(out_ / "file", false);
  }

  std::string in_;
  fs::path out_;
  std::string format_;
  ScenarioFlags flags_;
  bool no_truth_ = false;
  bool overwrite_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeExport() { return std::make_unique<ExportCommand>(); }

}  // namespace skopos::cli
