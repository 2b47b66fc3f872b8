#pragma once

#include <string>

#include "play/player.hpp"

namespace skopos::viewer {

// A control for each option of each stage, made from its declaration.
class OptionsPanel {
 public:
  explicit OptionsPanel(Player& player) : player_(player) {}

  void Draw(const RunSheet& sheet);

 private:
  void DrawGroup(const std::string& key, const std::vector<OptionInfo>& options,
                 const Setting& values, const Setting& first_values);
  void DrawRow(const std::string& key, const OptionInfo& option, const Setting& value,
               const Setting& first_value);

  // Each returns the new value, once the user has settled on one.
  std::optional<Setting> Edit(const std::string& key, const OptionInfo& option,
                              const Setting& value);
  std::optional<Setting> EditNumber(const std::string& key, const OptionInfo& option, double value);

  Player& player_;
  std::string draft_key_;  // Of the number that is being dragged or typed.
  double draft_ = 0;
  double draft_step_ = 0;
  bool is_draft_typed_ = false;
};

}  // namespace skopos::viewer
