#include "session/changes.hpp"

#include <span>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

using Keys = std::span<const std::string>;

// An option that is absent is not written, and only null makes it absent again.
Setting WithNulls(Setting values, const Setting& before) {
  for (const std::string& key : before.keys()) {
    Setting* value = values.Find(key);
    if (value == nullptr) {
      values.Set(key, Setting());
    } else if (value->kind() == Setting::Kind::kMap) {
      *value = WithNulls(std::move(*value), before.Near(key));
    }
  }
  return values;
}

// Null removes the key, which brings back its default.
void SetAt(Keys keys, const Setting& value, Setting& map) {
  if (keys.size() > 1) {
    Setting* inner = map.Find(keys.front());
    SetAt(keys.subspan(1), value,
          inner != nullptr ? *inner : map.Set(keys.front(), Setting::Map()));
  } else if (value.kind() == Setting::Kind::kNull) {
    map.Erase(keys.front());
  } else {
    map.Set(keys.front(), value);
  }
}

// Reads into the struct that the stage was made with, once a fresh one has taken the values.
void Reread(const Setting& given, StageUse& stage) {
  Setting options = given.kind() == Setting::Kind::kMap ? given : Setting::Map();
  options.Erase("use");
  options.Erase("name");
  const StageRecipe fresh = stage.type.prepare();
  fresh.options.Read(options);
  stage.recipe->options.Read(WithNulls(fresh.options.Write(), stage.recipe->options.Write()));
  stage.given = given;
}

void ChangeStage(Keys keys, const Setting& value, std::size_t index, StageUse& stage,
                 Pipeline& pipeline) {
  const Setting before = stage.given;
  Setting given = before.kind() == Setting::Kind::kMap ? before : Setting::Map();
  SetAt(keys, value, given);
  Reread(given, stage);
  try {
    pipeline.Retune(index);
  } catch (...) {
    Reread(before, stage);
    throw;
  }
}

void ChangePart(Keys keys, const Setting& value, Part& part) {
  Setting written = WriteOptions(part);
  SetAt(keys, value, written);
  Part changed{.name = part.name};
  ReadOptions(written, changed);
  part = std::move(changed);
}

}  // namespace

void Change(const std::string& key, const Setting& value, Scenario& scenario, Pipeline& pipeline) {
  const std::vector<std::string> keys = detail::Split(key, '.');
  if (keys.size() >= 3 && keys[0] == "pipeline") {
    for (std::size_t i = 0; i < scenario.pipeline.size(); ++i) {
      if (scenario.pipeline[i].name != keys[1]) continue;
      return ChangeStage(Keys(keys).subspan(2), value, i, scenario.pipeline[i], pipeline);
    }
  }
  if (keys.size() >= 3 && keys[0] == "parts" && scenario.knowledge.FindPart(keys[1]) >= 0) {
    std::vector<Part>& parts = scenario.knowledge.parts;
    ChangePart(Keys(keys).subspan(2), value, parts[scenario.knowledge.FindPart(keys[1])]);
    return pipeline.SetParts(parts);
  }
  throw InputError(
      fmt::format("{} is no option of a stage or a part of this run", detail::Quote(key)));
}

}  // namespace skopos::runner
