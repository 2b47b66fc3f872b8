#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "skopos/runner/detail/snapshot.hpp"

namespace skopos::viewer {

// A switch for each layer that the run has shown, and for each group of them.
class LayersPanel {
 public:
  // The layers that are switched on. It learns of new ones here.
  std::vector<runner::Layer> Choose(const runner::Snapshot& snapshot);
  bool shows_cloud() const { return shows_cloud_; }

  void Draw(const runner::Snapshot& snapshot);

 private:
  using Key = std::pair<std::string, std::string>;  // Group and name; no name for the whole group.

  void Switch(const Key& key, const std::string& label);

  std::set<Key> known_;
  std::set<Key> hidden_;
  bool shows_cloud_ = true;
};

}  // namespace skopos::viewer
