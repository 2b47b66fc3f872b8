#include "sweep/preflight.hpp"

#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <fstream>
#include <numeric>
#include <set>

#include "session/calibration.hpp"
#include "session/wiring.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/session.hpp"
#include "skopos/runner/detail/shipped.hpp"
#include "sweep/fork_pool.hpp"
#include "sweep/scratch_file.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kHashLetters = 8;
constexpr std::string_view kRebuilt = "the program has been built again since it began";
constexpr std::string_view kEdited = "a scenario or a plugin has changed since it began";

std::string Hash(std::string_view bytes) {
  return fmt::format("{:08x}", static_cast<std::uint32_t>(std::hash<std::string_view>()(bytes)));
}

std::string HashOfFile(const fs::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::string block(1 << 16, '\0');
  std::string hashes;
  while (stream.read(block.data(), std::ssize(block)).gcount() > 0)
    hashes += Hash(std::string_view(block).substr(0, stream.gcount()));
  return Hash(hashes);
}

std::string HashOfProgram() {
  std::set<fs::path> files = {ProgramPath()};
  const auto visit = [](dl_phdr_info* library, std::size_t /*size*/, void* found) {
    const fs::path file = library->dlpi_name;
    if (file.filename().string().starts_with("libskopos_"))
      static_cast<std::set<fs::path>*>(found)->insert(file);
    return 0;
  };
  dl_iterate_phdr(visit, &files);
  std::set<std::string> hashes;
  for (const fs::path& file : files) hashes.insert(HashOfFile(file));
  return Hash(fmt::to_string(fmt::join(hashes, "")));
}

class SettingChecker {
 public:
  // Returns the setting's hash.
  std::string Check(const Scenario& scenario) {
    std::string text = scenario.ToYaml();
    // Opening a recording can take long, and most settings differ only in their stages.
    const std::size_t rig = std::hash<std::string>()(text.substr(0, text.find("\npipeline:")));
    if (!devices_.contains(rig)) {
      std::map<std::string, std::string> notes;
      devices_[rig] =
          UserCalibration(scenario.calibration, OpenRig(scenario)->devices(), notes).devices();
    }
    CheckWiring(scenario.pipeline, devices_[rig]);
    for (const fs::path& plugin : scenario.plugins) {
      if (!plugins_.contains(plugin)) plugins_[plugin] = HashOfFile(plugin);
      text += plugins_[plugin];
    }
    return Hash(text);
  }

 private:
  std::map<std::size_t, Devices> devices_;
  std::map<fs::path, std::string> plugins_;
};

// A value that was varied was not given with --set, though it is carried out as if it were.
std::string BlameFlag(std::string message, const SweepDesign& design) {
  for (const std::string& key : design.Keys()) {
    if (message.starts_with("--set " + key + ":")) return message.replace(0, 5, "--vary");
  }
  return message;
}

// Such as those about the flaws of a recording.
void PassOnWarnings(const std::string& output, const SweepHooks& hooks) {
  std::set<std::string> said;
  for (const std::string& line : detail::Split(output, '\n')) {
    if (line.starts_with("skopos: warning: ") && said.insert(line).second) hooks.say(line);
  }
}

struct Checked {
  std::int64_t seed = 0;
  std::string hashes;
};

void CheckSettings(const SweepPlan& plan, const std::vector<std::int64_t>& settings,
                   const fs::path& answer) {
  if (chdir(plan.working_folder.c_str()) != 0)
    throw InputError(fmt::format("the sweep began in {}, which is gone", plan.working_folder));
  std::optional<std::int64_t> seed;
  if (!plan.seeds.empty()) seed = plan.seeds.front();
  SettingChecker checker;
  std::string hashes;
  for (const std::int64_t setting : settings) {
    const Scenario scenario = LoadScenario(plan.design.Request(setting, seed));
    seed = scenario.seed;
    hashes += checker.Check(scenario);
  }
  std::ofstream(answer) << *seed << ' ' << hashes;
}

std::optional<Checked> CheckApart(const SweepPlan& plan, const std::vector<std::int64_t>& settings,
                                  const SweepHooks& hooks) {
  const ScratchFile answer;
  ForkPool pool;
  pool.Start(0, std::nullopt, [&] {
    CheckSettings(plan, settings, answer.path());
    return 0;
  });
  std::vector<ForkPool::Ended> ended;
  while (ended.empty()) {
    ended = pool.Wait();
    if (hooks.interruption() != 0) return std::nullopt;
  }
  const std::vector<std::string> words = detail::Split(answer.Read(), ' ');
  if (words.size() == 2) {
    PassOnWarnings(ended.front().output, hooks);
    return Checked{*detail::ParseInteger(words[0]), words[1]};
  }

  const std::string error = ended.front().LastError();
  if (ended.front().ending.status == 2 && !error.empty())
    throw InputError(BlameFlag(error, plan.design));
  throw std::runtime_error(fmt::format("the check before the first run {}{}{}",
                                       ended.front().ending.InWords(), error.empty() ? "" : ": ",
                                       error));
}

}  // namespace

bool Preflight(const SweepHooks& hooks, SweepPlan& plan) {
  std::vector<std::int64_t> settings(plan.design.SettingCount());
  std::iota(settings.begin(), settings.end(), 0);
  const std::optional<Checked> checked = CheckApart(plan, settings, hooks);
  if (!checked) return false;
  if (plan.seeds.empty()) plan.seeds = {checked->seed};
  plan.setting_hashes = checked->hashes;
  plan.program_hash = HashOfProgram();
  return true;
}

bool CheckUnchanged(const SweepPlan& plan, const std::vector<std::int64_t>& runs,
                    const SweepHooks& hooks) {
  const auto refuse = [](std::string_view cause) {
    throw InputError(
        fmt::format("this sweep cannot go on: {}; --restart makes all its runs anew", cause));
  };
  if (runs.empty()) return true;
  if (HashOfProgram() != plan.program_hash) refuse(kRebuilt);
  if (plan.setting_hashes.size() != kHashLetters * plan.design.SettingCount()) refuse(kEdited);

  std::set<std::int64_t> settings;
  for (const std::int64_t run : runs) settings.insert(plan.SettingOf(run));
  const std::optional<Checked> checked =
      CheckApart(plan, {settings.begin(), settings.end()}, hooks);
  if (!checked) return false;
  std::string before;
  for (const std::int64_t setting : settings)
    before += plan.setting_hashes.substr(kHashLetters * setting, kHashLetters);
  if (checked->hashes != before) refuse(kEdited);
  return true;
}

std::string WhyUnlike(const SweepPlan& earlier, const SweepPlan& plan) {
  if (WriteOptions(earlier.design).ToYaml() != WriteOptions(plan.design).ToYaml())
    return "it has other scenarios, recordings or values";
  if (std::ranges::mismatch(earlier.seeds, plan.seeds).in1 != earlier.seeds.end())
    return "it has other seeds, and seeds can only be added after them";
  if (earlier.setting_hashes != plan.setting_hashes) return std::string(kEdited);
  return earlier.program_hash != plan.program_hash ? std::string(kRebuilt) : "";
}

}  // namespace skopos::runner
