#include "skopos/core/setting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "settings/origin.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos {
namespace {

[[noreturn]] void FailAs(const Setting& setting, std::string_view wanted) {
  std::string found = "nothing";
  if (setting.kind() == Setting::Kind::kScalar) found = detail::Quote(setting.AsText());
  if (setting.kind() == Setting::Kind::kList) found = "a list";
  if (setting.kind() == Setting::Kind::kMap) found = "a map";
  setting.Fail(fmt::format("expected {}, found {}", wanted, found));
}

}  // namespace

Setting Setting::Text(std::string text) {
  Setting setting;
  setting.kind_ = Kind::kScalar;
  setting.text_ = std::move(text);
  setting.is_text_ = true;
  return setting;
}

Setting Setting::Plain(std::string text) {
  Setting setting = Text(std::move(text));
  setting.is_text_ = false;
  return setting;
}

Setting Setting::Number(double number) { return Plain(fmt::to_string(number)); }
Setting Setting::Integer(std::int64_t number) { return Plain(fmt::to_string(number)); }
Setting Setting::Boolean(bool yes) { return Plain(yes ? "true" : "false"); }

Setting Setting::List(std::vector<Setting> items) {
  Setting setting;
  setting.kind_ = Kind::kList;
  setting.items_ = std::move(items);
  return setting;
}

Setting Setting::Map() {
  Setting setting;
  setting.kind_ = Kind::kMap;
  return setting;
}

const Setting* Setting::Find(std::string_view key) const {
  const auto found = std::ranges::find(keys_, key);
  return found == keys_.end() ? nullptr : &items_[found - keys_.begin()];
}

Setting* Setting::Find(std::string_view key) {
  return const_cast<Setting*>(std::as_const(*this).Find(key));
}

const Setting& Setting::Near(std::string_view key) const {
  const Setting* found = Find(key);
  return found != nullptr ? *found : *this;
}

Setting& Setting::Set(std::string_view key, Setting value) {
  AsMap();
  kind_ = Kind::kMap;
  if (Setting* found = Find(key)) return *found = std::move(value);
  keys_.emplace_back(key);
  return items_.emplace_back(std::move(value));
}

void Setting::Erase(std::string_view key) {
  const auto found = std::ranges::find(keys_, key);
  if (found == keys_.end()) return;
  items_.erase(items_.begin() + (found - keys_.begin()));
  keys_.erase(found);
}

void Setting::Append(Setting item) {
  AsList();
  kind_ = Kind::kList;
  items_.push_back(std::move(item));
}

const std::string& Setting::AsText() const {
  if (kind_ != Kind::kScalar) FailAs(*this, "text");
  return text_;
}

double Setting::AsNumber() const {
  const std::optional<double> number = detail::ParseNumber(text_);
  if (number && std::isfinite(*number)) return *number;
  FailAs(*this,
         text_.find(',') == std::string::npos ? "a number" : "a number with a decimal point");
}

std::int64_t Setting::AsInteger() const {
  if (const std::optional<std::int64_t> number = detail::ParseInteger(text_)) return *number;
  const std::optional<double> number = detail::ParseNumber(text_);  // As in 500.0 or 1e3.
  if (!number || *number != std::round(*number) || std::abs(*number) > 0x1p53) {
    FailAs(*this, "a whole number");
  }
  return std::llround(*number);
}

bool Setting::AsBoolean() const {
  const std::string word = detail::ToLower(text_);
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  FailAs(*this, "true or false");
}

std::filesystem::path Setting::AsPath() const {
  if (text_.empty()) FailAs(*this, "a path");
  std::filesystem::path path = text_;
  const char* home = std::getenv("HOME");
  if (text_.starts_with("~/") && home != nullptr)
    path = std::filesystem::path(home) / text_.substr(2);
  return std::filesystem::absolute(origin_ ? origin_->folder / path : path).lexically_normal();
}

const std::vector<Setting>& Setting::AsList() const {
  if (kind_ != Kind::kList && kind_ != Kind::kNull) FailAs(*this, "a list");
  return items_;
}

const Setting& Setting::AsMap() const {
  if (kind_ != Kind::kMap && kind_ != Kind::kNull) FailAs(*this, "a map of keys and values");
  return *this;
}

std::string Setting::Where() const {
  std::string where = origin_ ? origin_->name : "";
  if (origin_ && origin_->has_lines) where += fmt::format(":{}", line_);
  if (!path_.empty()) where += (where.empty() ? "" : ": ") + path_;
  return where;
}

void Setting::Fail(std::string_view problem) const {
  const std::string where = Where();
  throw InputError(fmt::format("{}{}{}", where, where.empty() ? "" : ": ", problem));
}

Setting Setting::PlacedAt(const Setting& other) const {
  Setting placed = *this;
  placed.origin_ = other.origin_;
  placed.line_ = other.line_;
  placed.path_ = other.path_;
  return placed;
}

}  // namespace skopos
