#pragma once

#include <functional>
#include <memory>
#include <string>

#include "pointing/tools.hpp"

namespace skopos::viewer {

// Offers the tools that set a scene up by pointing, and keeps the one in use.
class SetupPanel {
 public:
  explicit SetupPanel(Player& player) : player_(player) {}

  void Draw(const Status& status);

  Tool* tool() const { return tool_.get(); }  // Null if none is in use.
  void PutToolAway();

 private:
  void DrawPart(const Part& part, const Frame& frame);
  void Offer(const std::string& label, bool is_possible, std::string_view tip,
             const std::function<std::unique_ptr<Tool>()>& make);

  Player& player_;
  std::unique_ptr<Tool> tool_;
  std::string tool_label_;
};

}  // namespace skopos::viewer
