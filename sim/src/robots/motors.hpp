#pragma once

#include <Eigen/Core>

#include "robots/base_options.hpp"
#include "skopos/core/commands.hpp"

namespace skopos::sim {

// A base's two speed-controlled motors. They know only the nominal geometry, and never stall.
class Motors {
 public:
  explicit Motors(const BaseOptions& options) : options_(options) {}

  void Command(const Drive& drive);

  // Returns the left and right wheel's rate during the step.
  Eigen::Vector2d Step(double step_s);

 private:
  BaseOptions options_;
  Eigen::Vector2d wanted_m_per_s_ = Eigen::Vector2d::Zero();
  Eigen::Vector2d ramped_m_per_s_ = Eigen::Vector2d::Zero();
  Eigen::Vector2d actual_m_per_s_ = Eigen::Vector2d::Zero();
};

}  // namespace skopos::sim
