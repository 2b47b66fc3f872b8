#include "skopos/core/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/core/detail/text.hpp"

namespace skopos {

Option& Option::Unit(std::string unit) {
  info_.unit = std::move(unit);
  return *this;
}

Option& Option::Range(double min, double max) {
  info_.limits = {.min = min, .max = max};
  return *this;
}

Option& Option::AtLeast(double min) {
  info_.limits = {.min = min};
  return *this;
}

Option& Option::Positive(std::optional<double> max) {
  info_.limits = {.min = 0, .max = max, .above_min = true};
  return *this;
}

Option& Option::Within(const Limits& limits) {
  info_.limits = limits;
  return *this;
}

Option& Option::Required() {
  info_.required = true;
  return *this;
}

Option& Option::Then(std::function<void()> action) {
  then_ = std::move(action);
  return *this;
}

std::string Limits::InWords() const {
  if (!min) return max ? fmt::format("at most {}", *max) : "";
  if (above_min)
    return max ? fmt::format("above {} and at most {}", *min, *max) : fmt::format("above {}", *min);
  return max ? fmt::format("from {} to {}", *min, *max) : fmt::format("at least {}", *min);
}

Option& OptionSet::Declare(std::string name, std::string help, std::string type,
                           std::function<void(const Setting&, const Limits&)> read,
                           std::function<Setting()> write) {
  Option& option = options_.emplace_back();
  option.info_ = {.name = std::move(name), .help = std::move(help), .type = std::move(type)};
  option.read_ = std::move(read);
  option.write_ = std::move(write);
  return option;
}

void OptionSet::Check(std::function<void(const Setting&)> check) {
  checks_.push_back(std::move(check));
}

void OptionSet::Read(const Setting& given) const {
  std::vector<std::string> names;
  names.reserve(options_.size());
  for (const Option& option : options_) names.push_back(option.info_.name);
  for (const std::string& key : given.AsMap().keys()) {
    if (std::ranges::find(names, key) != names.end()) continue;
    given.Near(key).Fail(
        fmt::format("unknown key {}; {}", detail::Quote(key), detail::Suggest(key, names)));
  }

  for (const Option& option : options_) {
    if (const Setting* value = given.Find(option.info_.name)) {
      option.read_(*value, option.info_.limits);
      if (option.then_) option.then_();
    } else if (option.info_.required) {
      given.Fail(fmt::format("the key '{}' is missing ({})", option.info_.name, option.info_.help));
    }
  }
  for (const auto& check : checks_) check(given);
}

Setting OptionSet::Write() const {
  Setting map = Setting::Map();
  for (const Option& option : options_) {
    Setting value = option.write_();
    if (value.kind() != Setting::Kind::kNull) map.Set(option.info_.name, std::move(value));
  }
  return map;
}

std::vector<OptionInfo> OptionSet::Describe() const {
  std::vector<OptionInfo> infos;
  for (const Option& option : options_) {
    OptionInfo& info = infos.emplace_back(option.info_);
    if (!info.required) info.value = option.write_();
    if (option.members_) info.members = option.members_();
  }
  return infos;
}

}  // namespace skopos
