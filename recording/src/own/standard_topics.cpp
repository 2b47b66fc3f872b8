#include "own/standard_topics.hpp"

#include <limits>
#include <numbers>
#include <stdexcept>

#include "own/run_messages.hpp"
#include "own/topics.hpp"
#include "playback.hpp"
#include "recent_truth.hpp"
#include "ros/sensor_messages.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::recording::own {
namespace {

constexpr std::string_view kColourFrame = "color_optical_frame";

std::string_view DepthFrame(const CameraDevice& camera) {
  return camera.depth_viewpoint ? "depth_optical_frame" : kColourFrame;
}

template <class Pixel>
ros::ImageMessage ToMessage(const ros::Header& header, const Image<Pixel>& image,
                            const char* encoding) {
  return {.header = header,
          .height = static_cast<std::uint32_t>(image.height()),
          .width = static_cast<std::uint32_t>(image.width()),
          .encoding = encoding,
          .step = static_cast<std::uint32_t>(image.width() * sizeof(Pixel)),
          .data = {reinterpret_cast<const char*>(image.row(0)), image.pixels().size_bytes()}};
}

// As REP 118 has it.
DepthImage WithNan(DepthImage depth) {
  std::ranges::replace(depth.pixels(), 0.0F, std::numeric_limits<float>::quiet_NaN());
  return depth;
}

ros::CameraInfo ToMessage(ros::Header header, const Intrinsics& camera) {
  const auto& [width, height, fx, fy, cx, cy, lens] = camera;
  const bool is_rational = lens[5] != 0 || lens[6] != 0 || lens[7] != 0;
  return {.header = std::move(header),
          .height = static_cast<std::uint32_t>(height),
          .width = static_cast<std::uint32_t>(width),
          .distortion_model = is_rational ? "rational_polynomial" : "plumb_bob",
          .d = {lens.begin(), lens.begin() + (is_rational ? 8 : 5)},
          .k = {fx, 0, cx, 0, fy, cy, 0, 0, 1},
          .r = {1, 0, 0, 0, 1, 0, 0, 0, 1},
          .p = {fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0}};
}

ros::Twist ToTwist(double forward_m_per_s, double turn_rad_per_s) {
  return {{.x = forward_m_per_s}, {.z = turn_rad_per_s}};
}

}  // namespace

StandardTopics::StandardTopics(Outlet& outlet, const Devices& devices)
    : outlet_(outlet), devices_(devices), ros_names_(RosNames(devices)) {}

const std::string& StandardTopics::RosNameOf(const std::string& device) const {
  const auto name = ros_names_.find(device);
  if (name != ros_names_.end()) return name->second;
  throw std::runtime_error(
      fmt::format("cannot record {}, which is none of the rig's devices", detail::Quote(device)));
}

ros::Header StandardTopics::HeaderOf(const std::string& device, std::string_view frame) const {
  return {outlet_.time(), fmt::format("{}_{}", RosNameOf(device), frame)};
}

std::string StandardTopics::TopicOf(const std::string& device, std::string_view ending) const {
  return fmt::format("/{}/{}", RosNameOf(device), ending);
}

// Each message has them all, as a late subscriber gets only the last.
void StandardTopics::WriteMounts() {
  ros::TfMessage mounts;
  const auto add = [&](ros::Header parent, const ros::Header& child, const Pose& pose) {
    mounts.transforms.push_back({std::move(parent), child.frame_id, ros::ToTransform(pose)});
  };
  for (const CameraDevice& camera : devices_.cameras) {
    const ros::Header colour = HeaderOf(camera.name, kColourFrame);
    if (devices_.FindBase(camera.base) != nullptr) {
      add(HeaderOf(camera.base, "base_link"), colour, camera.base_from_camera);
    }
    if (camera.depth_viewpoint) {
      add(colour, HeaderOf(camera.name, DepthFrame(camera)),
          camera.depth_viewpoint->colour_from_depth);
    }
  }
  for (const auto& [base, pose] : laser_mounts_) {
    add(HeaderOf(base, "base_link"), HeaderOf(base, "laser"), pose);
  }
  if (!mounts.transforms.empty()) outlet_.Publish("/tf_static", mounts, true);
}

void StandardTopics::Write(const Sample& sample) {
  const CameraDevice* camera = devices_.FindCamera(sample.device);
  if (camera == nullptr) return WriteBase(sample);
  const std::string topic = SampleTopic(RosNameOf(sample.device), TypeName(sample));
  if (const auto* colour = std::get_if<ColourSample>(&sample.data)) {
    WriteCameraInfo(*camera, false);
    outlet_.Publish(topic, ToMessage(HeaderOf(camera->name, kColourFrame), *colour->image, "rgb8"));
  } else if (const auto* depth = std::get_if<DepthSample>(&sample.data)) {
    WriteCameraInfo(*camera, true);
    outlet_.Publish(topic, ToMessage(HeaderOf(camera->name, DepthFrame(*camera)),
                                     WithNan(*depth->image), "32FC1"));
  } else if (std::holds_alternative<KinectDepthSample>(sample.data)) {
    WriteCameraInfo(*camera, true);
  } else {
    WriteBase(sample);
  }
}

void StandardTopics::WriteCameraInfo(const CameraDevice& camera, bool of_depth) {
  const std::optional<Intrinsics> intrinsics =
      of_depth && camera.depth_viewpoint ? camera.depth_viewpoint->intrinsics : camera.intrinsics;
  if (!intrinsics) return;
  outlet_.Publish(
      TopicOf(camera.name, of_depth ? "depth/camera_info" : "color/camera_info"),
      ToMessage(HeaderOf(camera.name, of_depth ? DepthFrame(camera) : kColourFrame), *intrinsics));
}

void StandardTopics::WriteBase(const Sample& sample) {
  const std::string& name = sample.device;
  const BaseDevice* base = devices_.FindBase(name);
  const ros::Header header = HeaderOf(name, "base_link");
  if (const auto* gyro = std::get_if<GyroRate>(&sample.data)) {
    const Eigen::Vector3d& rate = gyro->rad_per_s;
    outlet_.Publish(SampleTopic(RosNameOf(name), GyroRate::kTypeName),
                    ros::Imu{.header = header,
                             .orientation_covariance = {-1},
                             .angular_velocity = {rate.x(), rate.y(), rate.z()},
                             .linear_acceleration_covariance = {-1}});
  } else if (const auto* ticks = std::get_if<WheelTicks>(&sample.data)) {
    if (base == nullptr || !base->wheels || !(base->wheels->ticks_per_turn > 0)) return;
    const double rad_per_tick = 2 * std::numbers::pi / base->wheels->ticks_per_turn;
    outlet_.Publish(TopicOf(name, "joint_states"),
                    ros::JointState{header,
                                    {"wheel_left_joint", "wheel_right_joint"},
                                    {ticks->left * rad_per_tick, ticks->right * rad_per_tick}});
  } else if (const auto* odometry = std::get_if<Odometry>(&sample.data)) {
    const ros::Header start = HeaderOf(name, "odom");
    outlet_.Publish(
        TopicOf(name, "odom"),
        ros::OdometryMessage{start,
                             header.frame_id,
                             {ros::ToMessage(odometry->start_from_base)},
                             {ToTwist(odometry->forward_m_per_s, odometry->turn_rad_per_s)}});
    outlet_.Publish(
        "/tf",
        ros::TfMessage{{{start, header.frame_id, ros::ToTransform(odometry->start_from_base)}}});
  } else if (const auto* fix = std::get_if<PoseFix>(&sample.data)) {
    outlet_.Publish(TopicOf(name, "pose"), ros::PoseStamped{{header.stamp, "world"},
                                                            ros::ToMessage(fix->world_from_base)});
  } else if (const auto* scan = std::get_if<RangeScan>(&sample.data)) {
    WriteScan(name, *scan);
  }
}

void StandardTopics::WriteScan(const std::string& base, const RangeScan& scan) {
  if (laser_mounts_.emplace(base, scan.base_from_sensor).second) WriteMounts();
  const double sweep_rad = scan.angle_step_rad * (static_cast<double>(scan.ranges_m.size()) - 1);
  ros::LaserScan message{.header = HeaderOf(base, "laser"),
                         .angle_min = static_cast<float>(scan.first_angle_rad),
                         .angle_max = static_cast<float>(scan.first_angle_rad + sweep_rad),
                         .angle_increment = static_cast<float>(scan.angle_step_rad),
                         .range_max = static_cast<float>(scan.max_range_m),
                         .ranges = scan.ranges_m};
  std::ranges::replace(message.ranges, 0.0F, std::numeric_limits<float>::infinity());  // REP 117.
  outlet_.Publish(TopicOf(base, "scan"), message);
}

void StandardTopics::Write(const Command& command) {
  const auto* drive = std::get_if<Drive>(&command.action);
  std::string device = command.device;
  if (device.empty() && drive != nullptr && !devices_.bases.empty())
    device = devices_.bases[0].name;
  if (device.empty() && drive == nullptr && !devices_.cameras.empty()) {
    device = devices_.cameras[0].name;
  }
  if (!ros_names_.contains(device)) return;
  if (drive != nullptr) {
    outlet_.Publish(TopicOf(device, "cmd_vel"),
                    ros::TwistStamped{HeaderOf(device, "base_link"),
                                      ToTwist(drive->forward_m_per_s, drive->turn_rad_per_s)});
  } else {
    outlet_.Publish(TopicOf(device, "tilt"),
                    ros::WithHeader<Tilt>{{outlet_.time()}, std::get<Tilt>(command.action)});
  }
}

void StandardTopics::WriteTruth(const std::vector<Value>& values) {
  for (const Value& value : values) {
    const Pose* pose = PoseOf(value);
    if (pose == nullptr) continue;
    const bool is_part = value.type() == PartPose::kTypeName;
    const ros::Header header = is_part && !devices_.cameras.empty()
                                   ? HeaderOf(devices_.cameras[0].name, kColourFrame)
                                   : ros::Header{outlet_.time(), "world"};
    outlet_.Publish(fmt::format("/truth/{}{}", is_part ? "parts/" : "", RosName(value.subject())),
                    ros::PoseStamped{header, ros::ToMessage(*pose)});
  }
}

// A mask goes with each colour image, and clean depth with each depth image.
void StandardTopics::WriteLabels(const Sample& sample, const Labels& labels) {
  const ros::Header header = HeaderOf(sample.device, kColourFrame);
  const auto topic = [&](std::string_view ending) {
    return fmt::format("/truth/labels{}", TopicOf(sample.device, ending));
  };
  if (!std::exchange(has_labels_, true)) {
    outlet_.Publish("/truth/labels/part_names", ros::String{detail::Join(labels.part_names, "\n")},
                    true);
  }
  outlet_.Publish(topic("camera_info"), ToMessage(header, labels.intrinsics));
  if (std::holds_alternative<ColourSample>(sample.data)) {
    outlet_.Publish(topic("mask"), ToMessage(header, labels.parts, "mono16"));
  } else {
    outlet_.Publish(topic("clean_depth"), ToMessage(header, WithNan(labels.depth), "32FC1"));
  }
}

}  // namespace skopos::recording::own
