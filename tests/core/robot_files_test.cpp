#include <gmock/gmock.h>

#include "skopos/core/detail/calibration_file.hpp"
#include "skopos/core/map.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos {
namespace {

using test::Refusal;
using test::VectorNear;
using testing::AllOf;
using testing::HasSubstr;

constexpr std::string_view kVersionOne = R"(version: 1
wheel_separation: 0.201556
left_wheel_diameter: 0.084038
right_wheel_diameter: 0.083962
ticks_per_turn: 2796.8
sigma: {wheel_separation: 0.0004, left_wheel_diameter: 0.0001, right_wheel_diameter: 0.0002}
nominal: {wheel_separation: 0.2, left_wheel_diameter: 0.084, right_wheel_diameter: 0.084}
gyro: {scale: 1.25, bias: 0.5}
)";

WheelCalibration Load(std::string_view text) {
  const test::TempFolder folder;
  return detail::LoadWheelCalibration(folder.Write("calibration.yaml", text));
}

Map ReadMap(std::string_view yaml) {
  Map map;
  ReadOptions(Setting::Parse(yaml, "map"), map);
  return map;
}

TEST(CalibrationFile, VersionOneOpensAndSurvivesBeingWritten) {
  const WheelCalibration read = Load(detail::FormatWheelCalibration(Load(kVersionOne)));
  EXPECT_EQ(read.wheels, (WheelGeometry{0.201556, 0.084038, 0.083962, 2796.8}));
  EXPECT_EQ(read.sigma, (WheelGeometry{0.0004, 0.0001, 0.0002}));
  EXPECT_EQ(read.nominal, (WheelGeometry{0.2, 0.084, 0.084}));
  EXPECT_EQ(read.gyro.value_or(GyroCalibration()).scale, 1.25);
}

TEST(CalibrationFile, RefusesMillimetresAMissingLengthAndALaterVersion) {
  EXPECT_THAT(Refusal([] { Load("wheel_separation: 201"); }), HasSubstr("wheel_separation"));
  EXPECT_THAT(Refusal([] { Load("wheel_separation: 0.2"); }), HasSubstr("left_wheel_diameter"));
  EXPECT_THAT(Refusal([] { Load("version: 2\nnew: 1"); }), HasSubstr("of version 1"));
}

TEST(CalibrationFile, GivesRos2ControlMultipliersForTheNominalSizes) {
  EXPECT_THAT(detail::FormatRos2Control(Load(kVersionOne)),
              AllOf(HasSubstr("wheel_radius: 0.042000"), HasSubstr("ion_multiplier: 1.007780"),
                    HasSubstr("left_wheel_radius_multiplier: 1.000452"),
                    HasSubstr("right_wheel_radius_multiplier: 0.999548")));
}

TEST(CalibrationFile, CorrectsALegsWheelsButNotItsEncodersAndUndoesTheGyrosErrors) {
  Sample leg{.data = LegStart{.wheels = WheelGeometry{1, 1, 1, 500}}};
  Sample gyro{.data = GyroRate{{0, 0, 3}}};
  detail::ApplyCalibration(Load(kVersionOne), leg);
  detail::ApplyCalibration(Load(kVersionOne), gyro);
  EXPECT_EQ(std::get<LegStart>(leg.data).wheels,
            (WheelGeometry{0.201556, 0.084038, 0.083962, 500}));
  EXPECT_EQ(std::get<GyroRate>(gyro.data).rad_per_s.z(), 2);
}

TEST(Map, WallsHaveCornersCounterClockwise) {
  const auto corners =
      ReadMap("walls: [{from: [1, 0], to: [1, 3], thickness: 0.2}]").walls[0].Corners();
  EXPECT_THAT(corners[0], VectorNear(Eigen::Vector2d(1.1, 0), 1e-12));
  EXPECT_THAT(corners[1], VectorNear(Eigen::Vector2d(1.1, 3), 1e-12));
  EXPECT_THAT(corners[2], VectorNear(Eigen::Vector2d(0.9, 3), 1e-12));
}

TEST(Map, RefusesAWallOfNoLengthAndOneMarkerInTwoPlaces) {
  EXPECT_THAT(Refusal([] { ReadMap("walls: [{from: [1, 0], to: [1, 0]}]"); }),
              HasSubstr("no length"));
  EXPECT_THAT(Refusal([] {
                ReadMap(
                    "landmarks: {a: {position: [0, 0], marker: {id: 4}}, b: {position: [1, 0], "
                    "marker: {id: 4}}}");
              }),
              HasSubstr("'a' already has marker 4"));
}

}  // namespace
}  // namespace skopos
