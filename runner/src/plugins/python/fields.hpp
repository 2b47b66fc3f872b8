#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "skopos/algorithms/colour/blobs.hpp"
#include "skopos/algorithms/table/table.hpp"
#include "skopos/core/calibration.hpp"
#include "skopos/core/commands.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/samples.hpp"

// The structs that cross to Python, each with its class in python/skopos.py and that one's fields.
namespace skopos::runner::python {

// What Python is told of a part.
struct PartFacts {
  std::string name;
  std::optional<Rgb> colour;
  std::optional<Pose> initial_pose;
  std::vector<Eigen::Vector3f> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

template <class T>
struct Record {};

template <class Pointer>
struct Field {
  const char* name;
  Pointer member;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and members.
#define SKOPOS_RECORD(Type, name, ...)                       \
  template <>                                                \
  struct Record<Type> {                                      \
    using T = Type;                                          \
    static constexpr std::string_view kClass = name;         \
    static constexpr auto kFields = std::tuple{__VA_ARGS__}; \
  }
#define F(member) (Field<decltype(&T::member)>{#member, &T::member})
// NOLINTEND(bugprone-macro-parentheses)

SKOPOS_RECORD(Intrinsics, "Intrinsics", F(width), F(height), F(fx), F(fy), F(cx), F(cy),
              F(distortion));
SKOPOS_RECORD(Frame, "Frame", F(colour), F(depth), F(intrinsics), F(camera), F(colour_time));
SKOPOS_RECORD(ColourSample, "ColourSample", F(image));
SKOPOS_RECORD(DepthSample, "DepthSample", F(image));
SKOPOS_RECORD(WheelGeometry, "WheelGeometry", F(wheel_separation_m), F(left_wheel_diameter_m),
              F(right_wheel_diameter_m), F(ticks_per_turn));
SKOPOS_RECORD(WheelTicks, "WheelTicks", F(left), F(right));
SKOPOS_RECORD(Odometry, "Odometry", F(start_from_base), F(forward_m_per_s), F(turn_rad_per_s));
SKOPOS_RECORD(GyroRate, "GyroRate", F(rad_per_s));
SKOPOS_RECORD(Heading, "Heading", F(yaw_rad), F(sigma_rad));
SKOPOS_RECORD(PositionFix, "PositionFix", F(position_m), F(sigma_m));
SKOPOS_RECORD(PoseFix, "PoseFix", F(world_from_base), F(sigma_m), F(sigma_rad));
SKOPOS_RECORD(RangeScan, "RangeScan", F(base_from_sensor), F(first_angle_rad), F(angle_step_rad),
              F(max_range_m), F(ranges_m));
SKOPOS_RECORD(Sighting, "Sighting", F(name), F(range_m), F(bearing_rad));
SKOPOS_RECORD(Sightings, "Sightings", F(seen));
SKOPOS_RECORD(Bump, "Bump", F(left), F(centre), F(right));
SKOPOS_RECORD(BaseStatus, "BaseStatus", F(cliff), F(wheel_drop), F(battery_v));
SKOPOS_RECORD(LegStart, "LegStart", F(name), F(wheels), F(square_side_m));
SKOPOS_RECORD(algorithms::Table, "Table", F(up), F(camera_height_m));
SKOPOS_RECORD(algorithms::Blob, "Blob", F(centre_px), F(confidence), F(outline_px), F(mask));
SKOPOS_RECORD(PartPose, "PartPose", F(camera_from_part), F(covariance));
SKOPOS_RECORD(CameraPose, "CameraPose", F(world_from_camera), F(covariance));
SKOPOS_RECORD(RobotPose, "RobotPose", F(world_from_robot), F(covariance));
SKOPOS_RECORD(WheelCalibration, "WheelCalibration", F(wheels), F(sigma), F(nominal));
SKOPOS_RECORD(Event, "Event", F(kind), F(message));
SKOPOS_RECORD(Number, "Number", F(value));
SKOPOS_RECORD(Drawing::Line, "Line", F(points), F(colour));
SKOPOS_RECORD(Drawing::Points, "Points", F(points), F(colour));
SKOPOS_RECORD(Drawing::Text, "Text", F(text), F(position), F(colour));
SKOPOS_RECORD(Drawing, "Drawing", F(space), F(lines), F(points), F(texts), F(image));
SKOPOS_RECORD(Drive, "Drive", F(forward_m_per_s), F(turn_rad_per_s));
SKOPOS_RECORD(Tilt, "Tilt", F(angle_rad));
SKOPOS_RECORD(CameraDevice, "CameraDevice", F(name), F(has_colour), F(has_depth), F(rate_hz),
              F(intrinsics), F(base), F(base_from_camera));
SKOPOS_RECORD(BaseDevice, "BaseDevice", F(name), F(wheels), F(samples));
SKOPOS_RECORD(PartFacts, "Part", F(name), F(colour), F(initial_pose), F(vertices), F(triangles));

#undef F
#undef SKOPOS_RECORD

}  // namespace skopos::runner::python
