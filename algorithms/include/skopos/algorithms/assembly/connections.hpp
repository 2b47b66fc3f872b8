#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "skopos/algorithms/assembly/joint_state.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"

namespace skopos::algorithms {

struct ConnectionOptions {
  int checks = 4;        // N_checks.
  double sharpness = 3;  // K.

  void Declare(OptionSet& options);
};

// Tells from the parts' poses which connections have been made (Hadfield 2017, chapter 5).
class ConnectionMonitor {
 public:
  ConnectionMonitor(const ConnectionOptions& options, const Knowledge& knowledge);
  ConnectionMonitor(ConnectionMonitor&&) noexcept;
  ConnectionMonitor& operator=(ConnectionMonitor&&) noexcept;
  ~ConnectionMonitor();

  // Takes one frame's camera_from_part for each part, absent if it is lost. Returns the indices of
  // the connections that this frame confirms.
  std::vector<int> Update(std::span<const std::optional<Pose>> poses);

  // One for each connection.
  const std::vector<JointState>& states() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace skopos::algorithms
