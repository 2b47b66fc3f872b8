#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <map>
#include <set>
#include <sstream>
#include <utility>

#include "settings/origin.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/setting.hpp"

namespace skopos {

// Builds Settings from the parser's events, so that the limits hold before anything is expanded.
class SettingParser : public YAML::EventHandler {
 public:
  static constexpr std::size_t kMaxBytes = 4 * detail::kMegabyte;
  static constexpr std::size_t kMaxLevels = 32;
  static constexpr std::size_t kMaxValues = 200'000;
  static constexpr std::size_t kMaxKeys = 10'000;
  static constexpr std::size_t kMaxKeyBytes = 200;

  static Setting Parse(const std::string& yaml, Setting::Origin origin) {
    SettingParser builder(std::move(origin));
    if (yaml.size() > kMaxBytes) builder.Fail({}, "this is over the limit of 4 MB");
    builder.RefuseBareColours(yaml);
    std::istringstream stream(yaml);
    try {
      YAML::Parser parser(stream);
      while (parser.HandleNextDocument(builder)) {
      }
    } catch (const YAML::Exception& error) {
      const bool has_tab = yaml.find("\n\t") != std::string::npos;
      builder.Fail(error.mark, fmt::format("this is not valid YAML: {}{}", error.msg,
                                           has_tab ? " (indent with spaces, not tabs)" : ""));
    }
    return builder.root_;
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (++documents_ > 2) Fail(mark, "expected one YAML document, found more");
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Place(Begin({}, mark), anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Place(Begin(tag == "!" ? Setting::Text(value) : Setting::Plain(value), mark), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) Fail(mark, "an alias cannot stand inside what it stands for");
    Count(found->second, open_.size(), mark);
    Place(Begin(found->second, mark), YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({Begin(Setting::List(), mark), anchor});
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({Begin(Setting::Map(), mark), anchor});
  }
  void OnSequenceEnd() override { Close(); }
  void OnMapEnd() override { Close(); }

 private:
  struct Open {
    Setting setting;
    YAML::anchor_t anchor;
    std::optional<Setting> key;  // Read, and waiting for its value.
    std::set<std::string> own_keys;
  };

  explicit SettingParser(Setting::Origin origin)
      : origin_(std::make_shared<const Setting::Origin>(std::move(origin))) {
    root_ = Begin({}, {});
  }

  [[noreturn]] void Fail(const YAML::Mark& mark, std::string_view problem) const {
    Setting place;
    place.origin_ = origin_;
    place.line_ = mark.line + 1;
    place.Fail(problem);
  }

  // To YAML, "colour: #ff0000" is a key with no value, and a comment.
  void RefuseBareColours(std::string_view yaml) const {
    YAML::Mark mark;
    for (const std::string& line : detail::Split(yaml, '\n')) {
      const std::size_t hash = line.find_first_of("#'\"");
      const std::string_view rest = std::string_view(line).substr(std::min(hash, line.size()));
      const std::size_t end = std::min(rest.find_first_of(" ,}"), rest.size());
      if (rest.starts_with('#') && end == 7 &&
          rest.find_first_not_of("0123456789abcdefABCDEF", 1) >= end &&
          detail::Trim(line.substr(0, hash)).ends_with(':')) {
        Fail(mark, fmt::format("put the colour in quotes, as '{}'", rest.substr(0, end)));
      }
      ++mark.line;
    }
  }

  void Count(const Setting& setting, std::size_t level, const YAML::Mark& mark) {
    values_ += 1 + setting.text_.size() / 64;
    if (values_ > kMaxValues) Fail(mark, fmt::format("there are more than {} values", kMaxValues));
    if (level > kMaxLevels)
      Fail(mark, fmt::format("this is nested over {} levels deep", kMaxLevels));
    for (const Setting& item : setting.items_) Count(item, level + 1, mark);
  }

  // Gives a value its place. That of a map's value is its key's line.
  Setting Begin(Setting setting, const YAML::Mark& mark) {
    if (setting.items_.empty()) Count(setting, open_.size(), mark);
    setting.origin_ = origin_;
    setting.line_ = mark.line + 1;
    if (open_.empty()) return setting;
    const Open& parent = open_.back();
    setting.path_ = parent.setting.path_;
    const std::string_view dot = setting.path_.empty() ? "" : ".";
    if (parent.key) {
      setting.line_ = parent.key->line_;
      setting.path_ += fmt::format("{}{}", dot, parent.key->text_);
    } else if (parent.setting.kind_ == Setting::Kind::kList) {
      setting.path_ += fmt::format("{}{}", dot, parent.setting.items_.size());
    }
    return setting;
  }

  void Close() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    Place(std::move(closed.setting), closed.anchor);
  }

  void Place(Setting setting, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = setting;
    if (open_.empty()) {
      if (setting.kind_ == Setting::Kind::kNull) return;
      if (root_.kind_ != Setting::Kind::kNull)
        setting.Fail("expected one YAML document, found more");
      root_ = std::move(setting);
    } else if (open_.back().setting.kind_ == Setting::Kind::kList) {
      open_.back().setting.items_.push_back(std::move(setting));
    } else {
      PlaceInMap(std::move(setting), open_.back());
    }
  }

  static void PlaceInMap(Setting setting, Open& map) {
    if (!map.key) {
      if (setting.kind_ != Setting::Kind::kScalar) setting.Fail("expected a word as a key");
      if (setting.text_.size() > kMaxKeyBytes) setting.Fail("this key is over 200 letters long");
      if (!map.own_keys.insert(setting.text_).second) {
        setting.Fail(fmt::format("the key {} is given twice", detail::Quote(setting.text_)));
      }
      if (map.own_keys.size() > kMaxKeys)
        setting.Fail(fmt::format("there are over {} keys", kMaxKeys));
      map.key = std::move(setting);
      return;
    }
    const std::string key = std::exchange(map.key, std::nullopt)->text_;
    if (key != "<<") {
      map.setting.Set(key, std::move(setting));
      return;
    }
    for (std::size_t i = 0; i < setting.AsMap().keys_.size(); ++i) {
      if (!map.own_keys.contains(setting.keys_[i]))
        map.setting.Set(setting.keys_[i], setting.items_[i]);
    }
  }

  std::shared_ptr<const Setting::Origin> origin_;
  Setting root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Setting> anchors_;
  std::size_t values_ = 0;
  int documents_ = 0;  // An empty one may follow a closing "---".
};

Setting Setting::Load(const std::filesystem::path& file) {
  std::string yaml = detail::ReadText(file, SettingParser::kMaxBytes);
  if (yaml.starts_with("%YAML:")) yaml[0] = '#';  // OpenCV's first line, which is not YAML.
  return SettingParser::Parse(yaml,
                              {file.string(), std::filesystem::absolute(file).parent_path(), true});
}

Setting Setting::Parse(std::string_view yaml, std::string origin) {
  const bool has_lines = yaml.find('\n') != std::string_view::npos;
  return SettingParser::Parse(std::string(yaml), {std::move(origin), {}, has_lines});
}

}  // namespace skopos
