#include "skopos/runner/detail/run_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

using Json = nlohmann::ordered_json;
using Status = Judgement::Status;

constexpr std::array<std::string_view, 4> kEndings = {"complete", "interrupted", "bad input",
                                                      "failed"};

Json ToJson(const Judgement& judgement) {
  Json json = {{"metric", judgement.expectation.metric}, {"status", ToString(judgement.status)}};
  if (judgement.expectation.min) json["min"] = *judgement.expectation.min;
  if (judgement.expectation.max) json["max"] = *judgement.expectation.max;
  if (judgement.value) json["value"] = *judgement.value;
  if (!judgement.note.empty()) json["note"] = judgement.note;
  return json;
}

Judgement JudgementFrom(const Json& json) {
  const auto number = [&](const char* key) {
    return json.contains(key) ? std::optional(json[key].get<double>()) : std::nullopt;
  };
  Judgement judgement{.expectation = {json.at("metric"), number("min"), number("max")},
                      .value = number("value"),
                      .note = json.value("note", "")};
  for (const Status status : {Status::kMet, Status::kMissed}) {
    if (json.at("status") == ToString(status)) judgement.status = status;
  }
  return judgement;
}

RunRecord RecordFrom(const Json& json) {
  const auto* ending = std::ranges::find(kEndings, json.at("ending").get<std::string>());
  RunRecord record{.scenario = json.at("scenario"),
                   .seed = json.at("seed"),
                   .ending = ending == kEndings.end()
                                 ? RunRecord::Ending::kFailed
                                 : RunRecord::Ending(ending - kEndings.begin()),
                   .failure = json.value("failure", ""),
                   .metrics = json.at("metrics"),
                   .timing = json.at("timing"),
                   .provenance = json.at("provenance"),
                   .warnings = json.at("warnings")};
  for (const Json& judgement : json.at("expectations")) {
    record.expectations.push_back(JudgementFrom(judgement));
  }
  return record;
}

}  // namespace

int RunRecord::Count(Status status) const {
  return static_cast<int>(std::ranges::count(expectations, status, &Judgement::status));
}

bool RunRecord::Passed() const {
  return ending == Ending::kComplete && Count(Status::kMissed) == 0;
}

std::string RunRecord::Verdict() const {
  const int met = Count(Status::kMet);
  std::string word = "Stopped by an error";
  if (ending == Ending::kInterrupted) word = "Interrupted";
  if (ending == Ending::kComplete) word = met > 0 ? "Passed" : "Done";
  if (ending == Ending::kComplete && !Passed()) word = "Failed";
  if (expectations.empty()) return word + ": there are no expectations";

  std::string verdict =
      fmt::format("{}: {} of {} expectations met", word, met, expectations.size());
  for (const Status status : {Status::kMissed, Status::kNotJudged}) {
    if (Count(status) > 0) verdict += fmt::format(", {} {}", Count(status), ToString(status));
  }
  return verdict;
}

void RunRecord::Save(const std::filesystem::path& file) const {
  Json json = {{"version", kVersion},
               {"scenario", scenario},
               {"seed", seed},
               {"ending", kEndings.at(static_cast<std::size_t>(ending))},
               {"passed", Passed()},
               {"metrics", metrics},
               {"expectations", Json::array()},
               {"timing", timing},
               {"provenance", provenance},
               {"warnings", warnings}};
  for (const Judgement& judgement : expectations) json["expectations"].push_back(ToJson(judgement));
  if (!failure.empty()) json["failure"] = failure;
  detail::WriteFile(file, json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

RunRecord RunRecord::Load(const std::filesystem::path& file) {
  try {
    const auto shallow = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
      if (depth > 32)
        throw InputError(fmt::format("{} is nested over 32 levels deep", file.string()));
      return true;
    };
    const Json json = Json::parse(detail::ReadText(file, 16 * detail::kMegabyte), shallow);
    if (json.at("version") != kVersion) {
      throw InputError(fmt::format("{} has version {}, and this program reads version {}",
                                   file.string(), json["version"].dump(), kVersion));
    }
    return RecordFrom(json);
  } catch (const Json::exception& error) {
    throw InputError(
        fmt::format("{} is not a run's metrics file: {}", file.string(), error.what()));
  }
}

std::string FormatFigure(double value) {
  const bool is_whole = value == std::round(value) || std::abs(value) >= 100;
  if (is_whole && std::abs(value) < 1e12) return fmt::format("{:.0f}", value + 0.0);
  return fmt::format("{:#.3g}", value);
}

}  // namespace skopos::runner
