#include "plugins/python/options.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner::python {
namespace {

Json ScalarToJson(const Setting& scalar) {
  const std::string& text = scalar.AsText();
  if (scalar.ToLine() != text) return text;  // It needs quotes, so it is text.
  if (const auto integer = detail::ParseInteger(text)) return *integer;
  if (const auto number = detail::ParseNumber(text); number && std::isfinite(*number)) {
    return *number;
  }
  const std::string word = detail::ToLower(text);
  return word == "true" || word == "false" ? Json(word == "true") : Json(text);
}

Option& AddChoice(const std::string& name, std::string& member, const Json& declared,
                  OptionSet& options) {
  std::vector<std::pair<std::string, std::string>> choices;
  for (const Json& choice : declared.at("choices")) choices.emplace_back(choice, choice);
  return options.AddChoice(name, member, std::move(choices), declared.at("help"));
}

std::optional<double> Limit(const Json& json) {
  return json.is_null() ? std::nullopt : std::optional(json.get<double>());
}

}  // namespace

void PythonOptions::Declare(const Json& description, OptionSet& options) {
  for (const Json& declared : description.at("options")) {
    const std::string name = declared.at("name");
    if (name == "use" || name == "time_limit") {
      throw InputError(fmt::format("'{}' has an option called '{}', which is taken; rename it",
                                   description.at("name").get<std::string>(), name));
    }
    const Json& kind = declared.at("kind");
    const Json& value = declared.at("default");
    Member& member = members_.emplace_back(name, Member()).second;
    if (kind == "bool") member = value.get<bool>();
    if (kind == "int") member = value.get<std::int64_t>();
    if (kind == "float") member = value.get<double>();
    if (kind == "str") member = value.get<std::string>();
    if (kind == "path") member = std::filesystem::path(value.get<std::string>());
    if (kind == "any") member = Setting::Parse(value.dump(), "the default of " + name);

    const auto add = [&](auto& held) -> Option& {
      return options.Add(name, held, declared.at("help"));
    };
    Option& option = kind == "str" && !declared.at("choices").empty()
                         ? AddChoice(name, std::get<std::string>(member), declared, options)
                         : std::visit(add, member);
    option.Unit(declared.at("unit")).Within({Limit(declared.at("min")), Limit(declared.at("max"))});
  }
  options
      .Add("time_limit", time_limit_s_,
           "The run ends if Python takes longer for a step, or three times this to start or finish")
      .Unit("s")
      .Positive(1e6);
}

Json PythonOptions::Values() const {
  Json values = Json::object();
  for (const auto& [name, member] : members_) {
    values[name] = std::visit(
        []<class T>(const T& held) {
          if constexpr (std::is_same_v<T, Setting>) {
            return ToJson(held);
          } else {
            return Json(held);
          }
        },
        member);
  }
  return values;
}

Json ToJson(const Setting& setting) {
  if (setting.kind() == Setting::Kind::kNull) return {};
  if (setting.kind() == Setting::Kind::kScalar) return ScalarToJson(setting);
  const bool is_map = setting.kind() == Setting::Kind::kMap;
  Json json = is_map ? Json::object() : Json::array();
  for (std::size_t i = 0; i < setting.items().size(); ++i) {
    (is_map ? json[setting.keys()[i]] : json[i]) = ToJson(setting.items()[i]);
  }
  return json;
}

}  // namespace skopos::runner::python
