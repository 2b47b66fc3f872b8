#include "scenario/document.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/scenario.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;
using Kind = Setting::Kind;

constexpr std::size_t kMaxExtends = 16;
constexpr std::size_t kMaxKeyLevels = 32;

Setting Merge(Setting base, const Setting& over) {
  if (base.kind() != Kind::kMap || over.kind() != Kind::kMap) return over;
  for (std::size_t i = 0; i < over.keys().size(); ++i) {
    const std::string& key = over.keys()[i];
    Setting* inherited = base.Find(key);
    if (inherited != nullptr && over.items()[i].kind() == Kind::kNull) {
      base.Erase(key);
    } else {
      base.Set(key,
               Merge(inherited != nullptr ? std::move(*inherited) : Setting(), over.items()[i]));
    }
  }
  return base.PlacedAt(over);
}

Setting LoadWithBases(const fs::path& file, std::vector<fs::path> extended_by) {
  Setting document = Setting::Load(file);
  if (document.kind() != Kind::kMap)
    document.Fail("this is no scenario: expected keys such as 'pipeline'");
  const Setting* version = document.Find("version");
  if (version != nullptr && version->AsInteger() != kScenarioVersion) {
    version->Fail(fmt::format("this program reads scenarios of version {}", kScenarioVersion));
  }
  if (document.Find("extends") == nullptr) return document;

  const Setting extends = document.Near("extends");
  document.Erase("extends");
  const std::string& name = extends.AsText();
  fs::path base;
  try {
    base = FindScenario(name, file.parent_path());
  } catch (const InputError& error) {
    extends.Fail(error.what());
  }
  extended_by.push_back(fs::canonical(file));
  if (std::ranges::count(extended_by, fs::canonical(base)) > 0) {
    extends.Fail(fmt::format("{} extends itself, directly or through others", base.string()));
  }
  if (extended_by.size() > kMaxExtends) {
    extends.Fail(fmt::format("at most {} files can extend one another", kMaxExtends));
  }
  return Merge(LoadWithBases(base, std::move(extended_by)), document);
}

std::vector<std::string> StageNames(const Setting& pipeline) {
  std::vector<std::string> names;
  for (const Setting& entry : pipeline.AsList()) names.push_back(StageName(entry));
  return names;
}

// A metric's name has dots of its own: "expect.parts.coverage.min" is three steps, not four.
std::vector<std::string> SplitKey(const std::string& key, const Setting& value) {
  std::vector<std::string> steps = detail::Split(key, '.');
  if (steps.size() > kMaxKeyLevels || std::ranges::count(steps, "") > 0)
    value.Fail("this is no key");
  if (steps.front() != "expect" || steps.size() < 3) return steps;
  const auto metric_end = steps.end() - (value.kind() == Kind::kScalar ? 1 : 0);
  steps[1] = detail::Join({steps.begin() + 1, metric_end}, ".");
  steps.erase(steps.begin() + 2, metric_end);
  return steps;
}

Setting& ListItem(Setting& list, const std::string& step, bool is_pipeline, const Setting& blame) {
  const auto count = static_cast<std::int64_t>(list.items().size());
  std::int64_t index = detail::ParseInteger(step).value_or(count);
  if (is_pipeline && !detail::ParseInteger(step)) {
    const std::vector<std::string> names = StageNames(list);
    index = std::ranges::find(names, step) - names.begin();
    if (index == count) {
      blame.Fail(fmt::format("there is no stage {}; {}", detail::Quote(step),
                             detail::Suggest(step, names)));
    }
  }
  if (index < 0 || index >= count) {
    blame.Fail(fmt::format("{} is not a place in a list of {}, counted from 0", detail::Quote(step),
                           count));
  }
  Setting& item = list.item(index);
  if (is_pipeline && item.kind() == Kind::kScalar) {  // A stage given by its bare name.
    Setting entry = Setting::Map().PlacedAt(item);
    entry.Set("use", item);
    item = std::move(entry);
  }
  return item;
}

}  // namespace

Setting LoadDocument(const fs::path& file) { return LoadWithBases(file, {}); }

void ApplyOverride(const std::string& assignment, const std::vector<std::string>& sections,
                   Setting& document) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) {
    throw InputError(fmt::format("--set {}: expected KEY=VALUE", detail::Quote(assignment)));
  }
  const std::string key(detail::Trim(std::string_view(assignment).substr(0, equals)));
  const Setting value = Setting::Parse(assignment.substr(equals + 1), "--set " + key);
  std::vector<std::string> steps = SplitKey(key, value);

  if (std::ranges::count(sections, steps.front()) == 0) {
    const Setting* pipeline = document.Find("pipeline");
    std::vector<std::string> known = StageNames(pipeline != nullptr ? *pipeline : Setting());
    if (std::ranges::count(known, steps.front()) == 0) {
      known.insert(known.end(), sections.begin(), sections.end());
      value.Fail(fmt::format("{} is neither a key of the scenario nor one of its stages; {}",
                             detail::Quote(steps.front()), detail::Suggest(steps.front(), known)));
    }
    steps.insert(steps.begin(), "pipeline");
  }

  Setting* at = &document;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (at->kind() == Kind::kList) {
      at = &ListItem(*at, steps[i], i == 1 && steps.front() == "pipeline", value);
    } else if (at->kind() == Kind::kScalar) {
      value.Fail(fmt::format("'{}' is a single value, with nothing inside", steps[i - 1]));
    } else if (Setting* existing = at->Find(steps[i])) {
      if (i + 1 == steps.size() && value.kind() == Kind::kNull) return at->Erase(steps[i]);
      at = existing;
    } else {
      at = &at->Set(steps[i], Setting::Map().PlacedAt(value));
    }
  }
  *at = value;
}

std::string StageName(const Setting& entry) {
  if (entry.kind() == Kind::kScalar) return entry.AsText();
  if (const Setting* name = entry.AsMap().Find("name")) return name->AsText();
  if (const Setting* use = entry.Find("use")) return use->AsText();
  entry.Fail("say which stage this is with 'use: NAME'; `skopos list` shows them");
}

}  // namespace skopos::runner
