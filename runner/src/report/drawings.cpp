#include "report/drawings.hpp"

#include "report/world_drawings.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::runner {
namespace {

constexpr Rgb kGhost = {255, 255, 255};
constexpr Rgb kUnpainted = {0, 255, 200};
constexpr Rgb kRobotColour = {70, 170, 255};
constexpr Rgb kCameraColour = {255, 200, 60};

// An outline has to stand out against the part that it surrounds.
Rgb Brightened(Rgb colour) {
  const auto lift = [](std::uint8_t level) {
    return static_cast<std::uint8_t>(std::min(255, 70 + level * 5 / 4));
  };
  return {lift(colour.r), lift(colour.g), lift(colour.b)};
}

Drawing DrawPart(const Part& part, const Pose& camera_from_part) {
  const Rgb colour = part.colour ? Brightened(*part.colour) : kUnpainted;
  return {.bodies = {{part.shape.mesh, camera_from_part, colour}},
          .texts = {{part.name, camera_from_part * part.shape.mesh->Bounds().center(), colour}}};
}

}  // namespace

std::optional<Drawing> Illustrator::Draw(const Value& value) const {
  if (const auto* drawing = value.As<Drawing>()) return *drawing;
  if (const auto* pose = value.As<PartPose>()) {
    const bool is_implied = value.subject().empty() && knowledge_.parts.size() == 1;
    const int part = is_implied ? 0 : knowledge_.FindPart(value.subject());
    if (part >= 0) return DrawPart(knowledge_.parts[part], pose->camera_from_part);
  }
  if (const auto* pose = value.As<RobotPose>()) {
    return DrawRobot(value.subject(), *pose, kRobotColour);
  }
  if (const auto* pose = value.As<CameraPose>()) {
    return DrawCamera(value.subject(), *pose, kCameraColour);
  }
  return std::nullopt;
}

std::optional<Drawing> Illustrator::DrawTruth(const Value& value) const {
  std::optional<Drawing> drawing = Draw(value);
  if (!drawing) return std::nullopt;
  drawing->texts.clear();
  for (Drawing::Body& body : drawing->bodies) body.colour = kGhost;
  for (Drawing::Line& line : drawing->lines) line.colour = kGhost;
  return drawing;
}

}  // namespace skopos::runner
