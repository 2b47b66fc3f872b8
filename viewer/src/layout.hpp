#pragma once

#include <optional>

#include "panels/chooser.hpp"
#include "panels/driving.hpp"
#include "panels/layers_panel.hpp"
#include "panels/options_panel.hpp"
#include "panels/plots.hpp"
#include "panels/setup_panel.hpp"
#include "panels/toolbar.hpp"
#include "panes/gallery.hpp"

namespace skopos::viewer {

// All that is in the window, and where.
class Layout {
 public:
  Layout(Player& player, Driving& driving);

  void Draw(const Status& status);

 private:
  enum Tab { kRun, kOptions, kSetup, kLayers };

  void FollowScenario(const Status& status);
  void DrawList(const Status& status, Area area);
  void DrawBanners(const Status& status, Area& area);
  void DrawSidebar(const Status& status, const Area& area);
  void DrawPictures(const Status& status, const Area& area);

  Player& player_;
  Driving& driving_;
  Toolbar toolbar_;
  OptionsPanel options_;
  SetupPanel setup_;
  LayersPanel layers_;
  Plots plots_;
  Gallery gallery_;
  runner::Projector projector_;
  std::optional<Chooser> chooser_;
  int tab_ = kRun;
  bool shows_only_picture_ = false;
  int scenario_number_ = 0;
  int dismissed_notice_ = 0;
  bool has_offered_setup_ = false;
};

}  // namespace skopos::viewer
