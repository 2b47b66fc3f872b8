#include "cli/program.hpp"

#include <fcntl.h>

#include <thread>

#include "skopos/core/detail/descriptor.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::test {

namespace fs = std::filesystem;

fs::path BuiltProgram() { return runner::ProgramPath().replace_filename("skopos"); }

bool AppearsSoon(const fs::path& file) {
  for (int attempt = 0; attempt < 6000; ++attempt) {
    if (fs::exists(file) && fs::file_size(file) > 0) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

Outcome Workplace::Skopos(std::vector<std::string> arguments) const {
  arguments.insert(arguments.begin(), BuiltProgram());
  return Run(arguments);
}

Outcome Workplace::Run(const std::vector<std::string>& command) const {
  return Finish(*Start(command));
}

std::unique_ptr<detail::ChildProcess> Workplace::Start(
    const std::vector<std::string>& command) const {
  const auto create = [&](const char* name) {
    return detail::Descriptor(
        open((logs_ / name).c_str(), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0600), name);
  };
  const detail::Descriptor in = create("in");
  const detail::Descriptor out = create("out");
  const detail::Descriptor err = create("err");
  return std::make_unique<detail::ChildProcess>(detail::ChildProcess::Launch{
      command, environment, {{0, in.get()}, {1, out.get()}, {2, err.get()}}, path()});
}

Outcome Workplace::Finish(detail::ChildProcess& process) const {
  const detail::ChildProcess::Ending ending = process.Wait();
  return {ending.signal != 0 ? 128 + ending.signal : ending.status, ReadFile(logs_ / "out"),
          ReadFile(logs_ / "err")};
}

runner::RunRecord Workplace::Record(const fs::path& run) const {
  return runner::RunRecord::Load(path() / run / "metrics.json");
}

std::map<std::string, std::string> Workplace::Contents(const fs::path& folder) const {
  std::map<std::string, std::string> contents;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path() / folder)) {
    if (entry.is_regular_file())
      contents[entry.path().lexically_relative(path() / folder)] = ReadFile(entry);
  }
  return contents;
}

}  // namespace skopos::test
