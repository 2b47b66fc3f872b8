#pragma once

#include <chrono>
#include <string>

#include "play/player.hpp"
#include "window/window.hpp"

namespace skopos::viewer {

// Drives a base by the keys. Once a key has moved it, it is the person's until they hand it back,
// so that letting go of the keys always leaves it standing.
class Driving {
 public:
  explicit Driving(Player& player) : player_(player) {}

  // Call it after each wait for events, whether or not anything is drawn.
  void Follow(Window& window, const Status& status);

  void DrawStopButton(const Status& status);
  void DrawPanel(const Status& status);

  bool is_halted() const { return steering_.halted; }

 private:
  void Tell();

  Player& player_;
  runner::Steering steering_;
  int run_number_ = 0;
  std::size_t base_ = 0;
  float speed_m_per_s_ = 0.25;
  float turn_deg_per_s_ = 50;
  bool awaits_release_ = false;  // A key that was held through a stop does not drive.
  std::chrono::steady_clock::time_point told_at_;
};

}  // namespace skopos::viewer
