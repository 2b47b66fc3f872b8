#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <array>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/setting.hpp"

namespace skopos {

class SettingEmitter {
 public:
  static std::string Write(const Setting& setting, bool on_one_line) {
    YAML::Emitter out;
    out.SetNullFormat(YAML::LowerNull);
    Emit(setting, on_one_line, out);
    return out.c_str();
  }

 private:
  static bool LooksLikeMoreThanText(const std::string& text) {
    constexpr std::array<std::string_view, 6> kBooleans = {"true", "false", "yes",
                                                           "no",   "on",    "off"};
    return detail::ParseNumber(text) || std::ranges::count(kBooleans, detail::ToLower(text)) > 0;
  }

  static void Emit(const Setting& setting, bool flow, YAML::Emitter& out) {
    using Kind = Setting::Kind;
    const auto is_leaf = [](const Setting& item) { return item.items_.empty(); };
    switch (setting.kind_) {
      case Kind::kNull:
        out << YAML::Null;
        break;
      case Kind::kScalar:
        if (setting.is_text_ && LooksLikeMoreThanText(setting.text_)) out << YAML::DoubleQuoted;
        out << setting.text_;
        break;
      case Kind::kList:
        flow = flow || std::ranges::all_of(setting.items_, is_leaf);
        out << (flow ? YAML::Flow : YAML::Block) << YAML::BeginSeq;
        for (const Setting& item : setting.items_) Emit(item, flow, out);
        out << YAML::EndSeq;
        break;
      case Kind::kMap:
        flow = flow || setting.items_.empty();
        out << (flow ? YAML::Flow : YAML::Block) << YAML::BeginMap;
        for (std::size_t i = 0; i < setting.keys_.size(); ++i) {
          out << YAML::Key << setting.keys_[i] << YAML::Value;
          Emit(setting.items_[i], flow, out);
        }
        out << YAML::EndMap;
        break;
    }
  }
};

std::string Setting::ToYaml() const { return SettingEmitter::Write(*this, false) + '\n'; }
std::string Setting::ToLine() const { return SettingEmitter::Write(*this, true); }

}  // namespace skopos
