#include "world/props.hpp"

#include <algorithm>

#include "names.hpp"
#include "simulation.hpp"

namespace skopos::sim {
namespace {

Body MakeTable(const TableOptions& table) {
  constexpr double kTopM = 0.03;
  constexpr double kLegM = 0.05;
  const Shape top = Shape::OfBox({table.size_m.x(), table.size_m.y(), kTopM});
  Body body = {.name = "table", .casts_shadow = false};
  body.pieces.push_back({top, table.look.Dress(top.mesh), MakePose({0, 0, -kTopM / 2})});

  Piece leg = body.pieces.front();
  leg.shape = Shape::OfBox({kLegM, kLegM, table.height_m - kTopM});
  leg.model = MakeModel(leg.shape.mesh, leg.model.surfaces.front());
  const Eigen::Vector2d corner = table.size_m.array() / 2 - kLegM;
  for (const double x : {-corner.x(), corner.x()}) {
    for (const double y : {-corner.y(), corner.y()}) {
      leg.body_from_piece = MakePose({x, y, -(table.height_m + kTopM) / 2});
      body.pieces.push_back(leg);
    }
  }
  return body;
}

BodyId AddProp(const PropOptions& prop, const Shape& shape, const std::optional<Rgb>& paint,
               const Random& random, Simulation& simulation) {
  return AddPlaced({.name = prop.name,
                    .kind = prop.fixed ? Body::Kind::kFixed : Body::Kind::kFree,
                    .pieces = {{shape, prop.look.Dress(shape.mesh, paint)}},
                    .mass_kg = prop.mass_kg,
                    .friction = prop.friction,
                    .casts_shadow = prop.casts_shadow},
                   prop.placement, random.Stream(prop.name), simulation);
}

// table_from_part for each part, side by side along x about the middle of the table.
std::vector<Pose> InARow(const std::vector<Part>& parts) {
  constexpr double kGapM = 0.04;
  std::vector<Pose> poses;
  double length_m = 0;
  for (const Part& part : parts) {
    const Eigen::AlignedBox3d bounds = part.shape.mesh->Bounds();
    poses.push_back(
        MakePose({length_m - bounds.min().x(), -bounds.center().y(), -bounds.min().z()}));
    length_m += bounds.sizes().x() + kGapM;
  }
  for (Pose& pose : poses) pose.translation().x() -= (length_m - kGapM) / 2;
  return poses;
}

}  // namespace

void TableOptions::Declare(OptionSet& options) {
  options.Add("size", size_m, "Of its top, along x and y").Unit("m").Range(0.2, 100);
  options.Add("height", height_m, "From its feet to its top").Unit("m").Range(0.05, 10);
  options.Add("pose", pose, "Of the middle of its top");
  look.Declare(options);
}

void PropOptions::Declare(OptionSet& options) {
  placement.Declare(options);
  look.Declare(options);
  options.Add("fixed", fixed, "Whether it stays put whatever pushes it");
  options.Add("mass", mass_kg, "By default, as if of wood").Unit("kg").Range(1e-4, 1e4);
  options.Add("friction", friction, "Two bodies rub with the product of theirs").Range(0, 10);
  options.Add("casts_shadow", casts_shadow, "Turn it off for floors and walls");
  options.Check([this](const Setting& read) { given = read; });
}

void BodyOptions::Declare(OptionSet& options) {
  options.Add("shape", shape, "What it is").Required();
  PropOptions::Declare(options);
}

void Props::Declare(OptionSet& options) {
  options.Add("table", table, "Parts get one unasked if there are no bodies");
  options.AddNamed("bodies", bodies, "Things that the algorithms are not told of");
  options.AddNamed("parts", parts, "Where the parts start; the others stand in a row on the table");
}

std::vector<BodyId> AddFurnishings(const Props& props, bool has_parts, const Random& random,
                                   Simulation& simulation) {
  if (props.table || (has_parts && props.bodies.empty())) {
    const TableOptions table = props.table.value_or(TableOptions());
    simulation.world().Add(MakeTable(table), table.pose);
  }
  std::vector<BodyId> bodies;
  bodies.reserve(props.bodies.size());
  for (const BodyOptions& body : props.bodies) {
    bodies.push_back(AddProp(body, body.shape, std::nullopt, random, simulation));
  }
  return bodies;
}

std::vector<BodyId> AddParts(const Props& props, const Knowledge& knowledge, const Random& random,
                             Simulation& simulation) {
  for (const PropOptions& prop : props.parts)
    IndexOrFail(knowledge.parts, "part", prop.name, prop.given);

  const Pose world_from_table = props.table ? props.table->pose : Pose::Identity();
  const std::vector<Pose> row = InARow(knowledge.parts);
  std::vector<BodyId> bodies;
  for (const Part& part : knowledge.parts) {
    const auto listed = std::ranges::find(props.parts, part.name, &PropOptions::name);
    const PropOptions unlisted = {.name = part.name,
                                  .placement = {.pose = world_from_table * row[bodies.size()]}};
    bodies.push_back(AddProp(listed != props.parts.end() ? *listed : unlisted, part.shape,
                             part.colour, random, simulation));
  }
  return bodies;
}

std::vector<BodyId> AddFixtures(const Assembly& assembly, const std::vector<BodyId>& bodies,
                                const Pose& world_from_camera, Simulation& simulation) {
  World& world = simulation.world();
  std::vector<BodyId> fixtures;
  fixtures.reserve(assembly.fixtures.size());
  for (const Fixture& fixture : assembly.fixtures) {
    const auto own =
        std::ranges::find(bodies, fixture.name, [&](BodyId id) { return world.body(id).name; });
    fixtures.push_back(
        own != bodies.end()
            ? *own
            : world.Add({.name = fixture.name,
                         .pieces = {{fixture.shape, Look().Dress(fixture.shape.mesh)}}},
                        world_from_camera * fixture.camera_from_fixture));
  }
  return fixtures;
}

}  // namespace skopos::sim
