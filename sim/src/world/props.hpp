#pragma once

#include <optional>
#include <string>
#include <vector>

#include "render/look.hpp"
#include "skopos/core/knowledge.hpp"
#include "world/motion.hpp"

namespace skopos::sim {

struct TableOptions {
  Eigen::Vector2d size_m = {1.6, 1.0};
  double height_m = 0.75;
  Pose pose = Pose::Identity();  // Of the middle of its top.
  Look look = {.pattern = Pattern::kWood};

  void Declare(OptionSet& options);
};

// What a part and any other body have in common.
struct PropOptions {
  std::string name;
  Placement placement;
  Look look;
  bool fixed = false;
  std::optional<double> mass_kg;
  double friction = Body().friction;
  bool casts_shadow = true;
  Setting given;

  void Declare(OptionSet& options);
};

// A body that the algorithms are not told of.
struct BodyOptions : PropOptions {
  BodyOptions() { fixed = true; }

  Shape shape;

  void Declare(OptionSet& options);
};

// The things that do not act.
struct Props {
  std::optional<TableOptions> table;
  std::vector<BodyOptions> bodies;
  std::vector<PropOptions> parts;

  void Declare(OptionSet& options);
};

// The table and the bodies. With neither, parts get a table of the usual kind to lie on.
// Returns the bodies, in their order.
std::vector<BodyId> AddFurnishings(const Props& props, bool has_parts, const Random& random,
                                   Simulation& simulation);

// A body for each of the known parts, in their order. Those that `props` leaves out stand in a row
// on the table.
std::vector<BodyId> AddParts(const Props& props, const Knowledge& knowledge, const Random& random,
                             Simulation& simulation);

// The body of each fixture: that of its name among `bodies`, or else a new one where it is said to
// be.
std::vector<BodyId> AddFixtures(const Assembly& assembly, const std::vector<BodyId>& bodies,
                                const Pose& world_from_camera, Simulation& simulation);

}  // namespace skopos::sim
