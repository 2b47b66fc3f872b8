#include "sweep/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "sweep/lists.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kScenarioFactor = 0;
constexpr std::size_t kReplayFactor = 1;
constexpr std::size_t kFirstVaried = 2;
constexpr std::int64_t kMaxSettings = 100'000;
constexpr std::size_t kMaxFactors = 32;

std::string KeyOf(const std::string& assignment) {
  return std::string(detail::Trim(assignment.substr(0, assignment.find('='))));
}

// A value without the quotes that YAML may need round it.
std::string AsRead(const std::string& key, const std::string& yaml) {
  if (!yaml.starts_with('"') && !yaml.starts_with('\'')) return yaml;
  const Setting value = Setting::Parse(yaml, "--vary " + key);
  return value.kind() == Setting::Kind::kScalar ? value.AsText() : yaml;
}

std::vector<std::size_t> Choices(const std::vector<Factor>& factors, std::int64_t setting) {
  std::vector<std::size_t> choices(factors.size());
  for (std::size_t i = factors.size(); i-- > 0;) {
    choices[i] = setting % std::ssize(factors[i].values);
    setting /= std::ssize(factors[i].values);
  }
  return choices;
}

// A value comes before any that is to go inside it, as a pipeline does before a stage's option.
void InsertAssignment(const std::string& key, const std::string& value,
                      std::vector<std::string>& sets) {
  const auto inside = std::ranges::find_if(sets, [&](const std::string& assignment) {
    return key == "pipeline" || assignment.starts_with(key + ".");
  });
  sets.insert(inside, key + "=" + value);
}

Factor ParseFactor(const std::string& flag) {
  const std::size_t equals = flag.find('=');
  if (equals == std::string::npos || KeyOf(flag).empty())
    throw InputError(fmt::format("--vary {}: expected KEY=V1,V2", detail::Quote(flag)));
  Factor factor{KeyOf(flag), SplitValues(std::string_view(flag).substr(equals + 1))};
  if (std::ranges::count(factor.values, "") > 0) {
    throw InputError(fmt::format("--vary {}: a value is empty; write null to leave the key out",
                                 detail::Quote(flag)));
  }
  return factor;
}

void CheckFactors(const SweepDesign& design) {
  std::set<std::string> keys;
  for (const std::string& assignment : design.sets) keys.insert(KeyOf(assignment));
  if (design.duration_s) keys.insert("duration");
  if (design.realtime) keys.insert("realtime");
  if (design.factors.size() > kMaxFactors)
    throw InputError(fmt::format("--vary: the limit is {} keys", kMaxFactors - kFirstVaried));

  std::int64_t settings = 1;
  for (std::size_t i = 0; i < design.factors.size(); ++i) {
    const auto& [key, values] = design.factors[i];
    if (i >= kFirstVaried && !keys.insert(key).second)
      throw InputError(fmt::format("--vary: another flag sets {} too", detail::Quote(key)));
    std::set<std::string> seen;
    for (const std::string& value : values) {
      if (seen.insert(i >= kFirstVaried ? AsRead(key, value) : value).second) continue;
      throw InputError(fmt::format("{}: {} is given twice", key, detail::Quote(value)));
    }
    settings *= std::ssize(values);
    if (settings > kMaxSettings)
      throw InputError(fmt::format("--vary: the limit is {} combinations of values", kMaxSettings));
  }
}

}  // namespace

void Factor::Declare(OptionSet& options) {
  options.Add("key", key, "What is varied").Required();
  options.Add("values", values, "What it is set to").Required();
}

std::int64_t SweepDesign::SettingCount() const {
  std::int64_t count = 1;
  for (const Factor& factor : factors) count *= std::ssize(factor.values);
  return count;
}

std::vector<std::string> SweepDesign::Keys() const {
  std::vector<std::string> keys(factors.size());
  std::ranges::transform(factors, keys.begin(), &Factor::key);
  return keys;
}

std::vector<std::string> SweepDesign::Values(std::int64_t setting) const {
  const std::vector<std::size_t> choices = Choices(factors, setting);
  std::vector<std::string> values(factors.size());
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const std::string& value = factors[i].values[choices[i]];
    values[i] = i >= kFirstVaried ? AsRead(factors[i].key, value) : value;
  }
  return values;
}

ScenarioRequest SweepDesign::Request(std::int64_t setting, std::optional<std::int64_t> seed) const {
  const std::vector<std::size_t> choices = Choices(factors, setting);
  const auto chosen = [&](std::size_t factor) { return factors[factor].values[choices[factor]]; };
  ScenarioRequest request{.scenario = chosen(kScenarioFactor),
                          .sets = sets,
                          .seed = seed,
                          .duration_s = duration_s,
                          .realtime = realtime};
  request.plugins.assign(plugins.begin(), plugins.end());
  if (!chosen(kReplayFactor).empty()) request.replay = chosen(kReplayFactor);
  for (std::size_t i = kFirstVaried; i < factors.size(); ++i)
    InsertAssignment(factors[i].key, chosen(i), request.sets);
  return request;
}

void SweepDesign::Declare(OptionSet& options) {
  options.Add("factors", factors, "What is varied").Required();
  options.Add("sets", sets, "--set");
  options.Add("plugins", plugins, "--plugin");
  options.Add("duration", duration_s, "--duration");
  options.Add("realtime", realtime, "--realtime");
  options.Check([this](const Setting& given) {
    const auto is_empty = [](const Factor& factor) { return factor.values.empty(); };
    if (factors.size() < kFirstVaried || std::ranges::any_of(factors, is_empty))
      given.Fail("a factor or its values are missing");
    CheckFactors(*this);
  });
}

void RunManner::Adopt(const SweepRequest& request) {
  const auto adopt = [this](const char* key, const Setting& value) {
    Setting given = Setting::Map();
    given.Set(key, value.PlacedAt(Setting::Parse("", fmt::format("--{}", key))));
    ReadOptions(given, *this);
  };
  if (request.threads) adopt("threads", Setting::Integer(*request.threads));
  if (request.timeout_s) adopt("timeout", Setting::Number(*request.timeout_s));
  if (request.keep) adopt("keep", Setting::Text(*request.keep));
  if (request.record) adopt("record", Setting::Text(*request.record));
  profile = profile || request.profile;
  report = report && !request.no_report;
}

void RunManner::Declare(OptionSet& options) {
  options.Add("threads", threads, "--threads").Range(1, 1024);
  options.Add("timeout", timeout_s, "--timeout").Positive(1e8);
  options.AddChoice("keep", keep,
                    {{"scores", Keep::kScores}, {"failed", Keep::kFailed}, {"all", Keep::kAll}},
                    "--keep");
  options.Add("record", record, "--record");
  options.Check([this](const Setting& given) {
    if (record && (!record->ends_with(".mcap") || record->find('/') != std::string::npos))
      given.Near("record").Fail(
          "give a name such as samples.mcap; each run's goes in the sweep's folder");
  });
  options.Add("profile", profile, "--profile");
  options.Add("report", report, "Unless --no-report");
}

SweepPlan SweepPlan::From(const SweepRequest& request) {
  const ScenarioRequest& common = request.common;
  SweepPlan plan;
  plan.working_folder = std::filesystem::current_path();
  plan.design = {.factors = {{"scenario", request.scenarios}, {"replay", {}}},
                 .sets = common.sets,
                 .duration_s = common.duration_s,
                 .realtime = common.realtime};
  plan.design.plugins.assign(common.plugins.begin(), common.plugins.end());
  std::vector<Factor>& factors = plan.design.factors;
  factors[kReplayFactor].values.assign(request.replays.begin(), request.replays.end());

  std::vector<std::string> seed_lists;
  if (request.seeds) seed_lists.push_back(*request.seeds);
  if (common.seed) seed_lists.push_back(fmt::to_string(*common.seed));
  for (const std::string& flag : request.varied) {
    Factor factor = ParseFactor(flag);
    if (factor.key == "seed") {
      seed_lists.push_back(detail::Join(factor.values, ","));
    } else if (factor.key == "scenario" || factor.key == "replay") {
      std::vector<std::string>& values =
          factors[factor.key == "replay" ? kReplayFactor : kScenarioFactor].values;
      if (factor.key == "scenario") values.clear();
      for (const std::string& value : factor.values) values.push_back(AsRead(factor.key, value));
    } else {
      factors.push_back(std::move(factor));
    }
  }
  if (factors[kReplayFactor].values.empty()) factors[kReplayFactor].values = {""};
  CheckFactors(plan.design);

  if (seed_lists.size() > 1) throw InputError("give the seeds once, as in --seeds 1..20");
  if (!seed_lists.empty()) plan.seeds = ParseSeeds(seed_lists.front());
  if (plan.RunCount() > kMaxSweepRuns) {
    throw InputError(
        fmt::format("these are {} runs, and the limit is {}", plan.RunCount(), kMaxSweepRuns));
  }
  plan.manner.Adopt(request);
  return plan;
}

std::vector<std::string> SweepPlan::Arguments(std::int64_t run) const {
  const ScenarioRequest request = design.Request(SettingOf(run), SeedOf(run));
  std::vector<std::string> words = {"run", request.scenario};
  const auto add = [&](const char* flag, const std::string& value) {
    words.insert(words.end(), {flag, value});
  };
  if (request.replay) add("--replay", *request.replay);
  add("--seed", fmt::to_string(*request.seed));
  for (const std::string& assignment : request.sets) add("--set", assignment);
  if (request.duration_s) add("--duration", fmt::to_string(*request.duration_s));
  if (request.realtime) words.push_back(fmt::format("--realtime={}", *request.realtime));
  for (const std::filesystem::path& plugin : request.plugins) add("--plugin", plugin);
  return words;
}

std::string SweepPlan::Command(std::int64_t run) const {
  std::string command = "skopos";
  for (const std::string& word : Arguments(run))
    command.append(" ").append(detail::ShellQuote(word));
  return command;
}

void SweepPlan::Declare(OptionSet& options) {
  seed_ranges_ = FormatRanges(seeds, "..");
  options.Add("version", version, "Of this format").Range(1, kVersion).Required();
  options.Add("working_folder", working_folder, "Paths count from here").Required();
  options.Add("design", design, "Which runs there are").Required();
  options.Add("seeds", seed_ranges_, "--seeds").Required();
  options.Add("manner", manner, "How each run is made");
  options.Add("program_hash", program_hash, "Of the program").Required();
  options.Add("setting_hashes", setting_hashes, "Of each setting").Required();
  options.Check([this](const Setting& given) {
    seeds = ParseSeeds(seed_ranges_);
    if (RunCount() > kMaxSweepRuns) given.Fail("there are too many runs");
  });
}

}  // namespace skopos::runner
