#pragma once

#include <array>
#include <string>
#include <vector>

#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"

namespace skopos {

// How two parts sit when they are joined. Any pose that their symmetries make look the same counts.
struct Connection {
  std::array<std::string, 2> parts;
  Pose first_from_second = Pose::Identity();
  Eigen::Vector3d margin_m = Eigen::Vector3d::Constant(0.01);  // Along the first part's axes.
  double margin_deg = 20;
  std::string instruction;  // For the person building; if empty, made from the names.

  void Declare(OptionSet& options);
};

// The product to be built.
struct Assembly {
  std::vector<Connection> connections;  // In the order in which they are to be made.

  void Declare(OptionSet& options);
};

}  // namespace skopos
