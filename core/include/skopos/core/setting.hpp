#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace skopos {

// A YAML value that remembers where it was written, so that an error can name file, line and key.
class Setting {
 public:
  enum class Kind { kNull, kScalar, kList, kMap };

  Setting() = default;
  static Setting Text(std::string text);
  static Setting Number(double number);
  static Setting Integer(std::int64_t number);
  static Setting Boolean(bool yes);
  static Setting List(std::vector<Setting> items = {});
  static Setting Map();

  // Both throw InputError for bad syntax, a repeated key, and for more than 4 MB, 32 levels, or
  // 200,000 values once aliases are expanded. `origin` stands for the file's name in messages.
  static Setting Load(const std::filesystem::path& file);
  static Setting Parse(std::string_view yaml, std::string origin);

  Kind kind() const { return kind_; }
  const std::vector<Setting>& items() const { return items_; }    // Of a list, or a map's values.
  const std::vector<std::string>& keys() const { return keys_; }  // Of a map, as they were written.

  const Setting* Find(std::string_view key) const;
  Setting* Find(std::string_view key);
  Setting& item(std::size_t index) { return items_.at(index); }

  // The value under a key if there is one, or else this map: the best place to blame.
  const Setting& Near(std::string_view key) const;

  Setting& Set(std::string_view key, Setting value);
  void Erase(std::string_view key);
  void Append(Setting item);

  // Each throws InputError if the value is something else.
  const std::string& AsText() const;
  double AsNumber() const;  // Finite.
  std::int64_t AsInteger() const;
  bool AsBoolean() const;
  std::filesystem::path AsPath() const;  // Absolute; counted from the folder of its own file.
  const std::vector<Setting>& AsList() const;
  const Setting& AsMap() const;  // Null counts as an empty map.

  // "FILE:LINE: KEY", as far as known.
  std::string Where() const;
  [[noreturn]] void Fail(std::string_view problem) const;

  // This value, as if it had been written where `other` was.
  Setting PlacedAt(const Setting& other) const;

  std::string ToYaml() const;
  std::string ToLine() const;  // In flow style.

 private:
  friend class SettingParser;
  friend class SettingEmitter;
  struct Origin;

  static Setting Plain(std::string text);

  Kind kind_ = Kind::kNull;
  std::string text_;
  bool is_text_ = false;  // Quoted when written, if it could be taken for anything else.
  std::vector<std::string> keys_;
  std::vector<Setting> items_;
  std::shared_ptr<const Origin> origin_;
  int line_ = 0;
  std::string path_;
};

}  // namespace skopos
