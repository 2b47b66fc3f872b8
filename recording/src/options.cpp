#include "skopos/recording/recording.hpp"

namespace skopos::recording {

void BagTopics::Declare(OptionSet& options) {
  options.Add("colour", colour, "Image or CompressedImage");
  options.Add("colour_info", colour_info, "Its CameraInfo");
  options.Add("depth", depth, "Image, or CompressedImage as compressedDepth");
  options.Add("depth_info", depth_info, "Its CameraInfo");
  options.Add("odometry", odometry, "Odometry");
  options.Add("joints", joints, "JointState with the wheels' angles; it needs `recording.wheels`");
  options.Add("imu", imu, "Imu, for its gyro");
  options.Add("scan", scan, "LaserScan");
  options.Add("pose", pose, "Poses of the base that the stages may use, as from motion capture");
  options.Add("truth", truth, "True poses of the base, or of a camera that has none");
}

void BagWheels::Declare(OptionSet& options) {
  options.Add("separation", separation_m, "Between the tyres").Unit("m").Range(0.01, 10).Required();
  options.Add("diameter", diameter_m, "Of each wheel").Unit("m").Range(0.005, 5).Required();
  options.Add("left_joint", left_joint, "If not the one with 'left' and 'wheel' in its name");
  options.Add("right_joint", right_joint, "If not the one with 'right' and 'wheel' in its name");
}

void BagLayout::Declare(OptionSet& options) {
  options.Add("topics", topics, "Which topic of a bag is what; 'none' leaves a stream out");
  options.Add("wheels", wheels, "The wheels of a bag's robot, to play its joint states as ticks");
  options.AddChoice("clock", clock,
                    {{"auto", Clock::kAutomatic}, {"stamp", Clock::kStamp}, {"log", Clock::kLog}},
                    "Time a bag's messages by their headers or by when they were logged; auto "
                    "takes headers, and shifts a topic that is on another clock");
  options.Add("base_frame", base_frame, "The base's frame in /tf, if not the odometry's");
  options.Add("truth_frame", truth_frame, "A fixed frame in which /tf gives the true poses");
  options.Add("colour_from_depth", colour_from_depth,
              "The pose of a bag's depth camera in the colour camera's frame; beats /tf");
  options.Add("base_from_camera", base_from_camera,
              "The pose of a bag's colour camera on its base; beats /tf");
}

void Options::Declare(OptionSet& options) {
  constexpr double kLongestS = 1e8;
  options.Add("start", start_s, "Begin this long after the recording's first sample")
      .Unit("s")
      .Range(0, kLongestS);
  options.Add("stop", stop_s, "End this long after the recording's first sample")
      .Unit("s")
      .Positive(kLongestS);
  options.Check([this](const Setting& given) {
    if (start_s && stop_s && *stop_s <= *start_s)
      given.Near("stop").Fail("must be after the start");
  });
  options.Add("rate", rate_hz, "Of images that have no times").Unit("Hz").Range(0.001, 10000);
  options
      .Add("depth_units_per_metre", depth_units_per_metre,
           "Scale of 16-bit depth images, if not what the recording or its format states")
      .Range(10, 1e6);
  options.Add("robot", robot, "Which robot of an MRCLAM folder that holds several").Range(1, 5);
  options.Add("csv", csv, "The columns and units of your own robot's log");
  bag.Declare(options);
}

}  // namespace skopos::recording
