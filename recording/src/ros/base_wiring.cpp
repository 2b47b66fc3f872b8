#include <algorithm>
#include <cmath>
#include <numbers>

#include "ros/sensor_messages.hpp"
#include "ros/wiring.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::recording::ros {
namespace {

using Data = std::optional<decltype(Sample::data)>;

constexpr double kTurnRad = 2 * std::numbers::pi;
constexpr double kTicksPerTurn = 1e6;  // Angles state no resolution; no filter fears this one.

template <class T>
void AddStream(Wiring& wiring, int topic, std::function<Data(std::string_view)> convert) {
  if (wiring.devices.bases.empty()) wiring.devices.bases.emplace_back();
  BaseDevice& base = wiring.devices.bases.front();
  base.samples.emplace_back(T::kTypeName);
  wiring.streams.push_back({topic, std::string(T::kTypeName), base.name, std::move(convert)});
}

// Takes the first of the usual base frames that /tf joins to the sensor, if none is known yet.
std::optional<Pose> FindMount(Wiring& wiring, const std::string& frame) {
  if (!wiring.base_frame.empty()) return wiring.mounts.Find(wiring.base_frame, frame);
  for (const char* usual : {"base_footprint", "base_link"}) {
    std::optional<Pose> pose = wiring.mounts.Find(usual, frame);
    if (!pose) continue;
    wiring.base_frame = usual;
    return pose;
  }
  return std::nullopt;
}

Pose MountOrOrigin(Wiring& wiring, int topic) {
  const std::string& frame = wiring.survey[topic].frame;
  const std::optional<Pose> pose = frame.empty() ? Pose::Identity() : FindMount(wiring, frame);
  if (pose) return *pose;
  Warn(
      fmt::format("/tf does not say where {} of {} is on the base, so it is taken to be at its "
                  "origin, facing forward",
                  detail::Quote(frame), wiring.survey.topic(topic).name));
  return Pose::Identity();
}

void AddOdometry(Wiring& wiring) {
  Survey& survey = wiring.survey;
  const auto rank = [&](int candidate) -> std::optional<int> {
    const std::string& name = survey.topic(candidate).name;
    if (IsCalledTruth(name)) return std::nullopt;
    return (name.ends_with("/odom") ? 2 : 0) + (Mentions(name, {"wheel", "drive"}) ? 1 : 0) -
           (Mentions(name, {"camera", "visual", "gps", "slam", "rtabmap"}) ? 4 : 0);
  };
  const int topic = survey.Choose(
      {"odometry", wiring.options.bag.topics.odometry, {OdometryMessage::kName}, rank});
  if (topic == Survey::kNone) return;
  const auto first = survey.First<OdometryMessage>(topic);
  const std::string child = FrameName(first.child_frame_id);
  if (wiring.base_frame.empty()) wiring.base_frame = child;
  const Pose child_from_base =
      wiring.mounts.Find(child, wiring.base_frame).value_or(Pose::Identity());
  const Pose start_from_odom =
      (ToPose(first.pose.pose).value_or(Pose::Identity()) * child_from_base).inverse();
  AddStream<Odometry>(
      wiring, topic, [=, encoding = survey.topic(topic).encoding](auto bytes) -> Data {
        const auto message = Decode<OdometryMessage>(bytes, encoding);
        const std::optional<Pose> pose = ToPose(message.pose.pose);
        const Twist& twist = message.twist.twist;
        if (!pose || !std::isfinite(twist.linear.x + twist.angular.z)) return std::nullopt;
        return Odometry{start_from_odom * *pose * child_from_base, twist.linear.x, twist.angular.z};
      });
}

// Some drivers wrap the angle at a full turn, or at half a one each way.
class WheelAngle {
 public:
  double Ticks(double angle_rad) {
    const double step_rad = angle_rad - last_rad_.value_or(angle_rad);
    const bool may_wrap =
        std::max(std::abs(angle_rad), std::abs(angle_rad - step_rad)) < kTurnRad + 0.01;
    if (may_wrap) turns_ -= std::round(step_rad / kTurnRad);
    last_rad_ = angle_rad;
    return (angle_rad / kTurnRad + turns_) * kTicksPerTurn;
  }

 private:
  std::optional<double> last_rad_;
  double turns_ = 0;
};

void AddWheels(Wiring& wiring) {
  Survey& survey = wiring.survey;
  const BagLayout& layout = wiring.options.bag;
  const auto rank = [&](int candidate) {
    return layout.wheels || survey[candidate].first ? std::optional(0) : std::nullopt;
  };
  const int topic = survey.Choose({"joints", layout.topics.joints, {JointState::kName}, rank});
  if (topic == Survey::kNone) return;
  if (!layout.wheels) {
    survey[topic].remark =
        "wheel ticks need --set 'recording.wheels={separation: METRES, diameter: METRES}'";
    if (layout.topics.joints || wiring.devices.bases.empty()) {
      Warn(fmt::format("{} is left out: {}", survey.topic(topic).name, survey[topic].remark));
    }
    return;
  }
  const auto convert = [layout, encoding = survey.topic(topic).encoding, left = WheelAngle(),
                        right = WheelAngle()](auto bytes) mutable -> Data {
    const auto message = Decode<JointState>(bytes, encoding);
    const auto wheels = FindWheels(message.name, layout);
    const std::vector<double>& angles = message.position;
    if (!wheels || angles.size() != message.name.size() ||
        !(std::abs(angles[wheels->first]) + std::abs(angles[wheels->second]) < 1e12)) {
      return std::nullopt;
    }
    return WheelTicks{left.Ticks(angles[wheels->first]), right.Ticks(angles[wheels->second])};
  };
  AddStream<WheelTicks>(wiring, topic, convert);
  wiring.devices.bases.front().wheels = {layout.wheels->separation_m, layout.wheels->diameter_m,
                                         layout.wheels->diameter_m, kTicksPerTurn};
}

Data ToScan(const LaserScan& message, const Pose& base_from_sensor) {
  RangeScan scan{base_from_sensor, message.angle_min, message.angle_increment, message.range_max,
                 message.ranges};
  if (!std::isfinite(scan.first_angle_rad + scan.angle_step_rad + scan.max_range_m)) return {};
  for (float& range : scan.ranges_m) {
    const bool is_echo = range >= message.range_min && range > 0 && range < message.range_max;
    if (!is_echo) range = 0;
  }
  if (scan.angle_step_rad < 0) {
    scan.first_angle_rad += scan.angle_step_rad * (static_cast<double>(scan.ranges_m.size()) - 1);
    scan.angle_step_rad *= -1;
    std::ranges::reverse(scan.ranges_m);
  }
  return scan;
}

void AddLaser(Wiring& wiring) {
  Survey& survey = wiring.survey;
  const auto rank = [&](int candidate) {
    return survey.topic(candidate).name.ends_with("/scan") ? 1 : 0;
  };
  const int topic =
      survey.Choose({"scan", wiring.options.bag.topics.scan, {LaserScan::kName}, rank});
  if (topic == Survey::kNone) return;
  AddStream<RangeScan>(
      wiring, topic,
      [mount = MountOrOrigin(wiring, topic), encoding = survey.topic(topic).encoding](auto bytes) {
        return ToScan(Decode<LaserScan>(bytes, encoding), mount);
      });
}

// A hand-held camera's own gyro does not make a base of it.
void AddGyro(Wiring& wiring) {
  Survey& survey = wiring.survey;
  const auto rank = [&](int candidate) -> std::optional<int> {
    const std::string& name = survey.topic(candidate).name;
    const bool is_hand_held = wiring.devices.bases.empty() && !wiring.devices.cameras.empty();
    if (is_hand_held || Mentions(name, {"accel"})) return std::nullopt;
    return (Mentions(name, {"camera"}) ? -2 : 0) + (Mentions(name, {"raw"}) ? 1 : 0);
  };
  const auto check = [&](int candidate) {
    if (survey.First<Imu>(candidate).angular_velocity_covariance[0] != -1) return;
    throw InputError("it has no angular velocity");
  };
  const int topic =
      survey.Choose({"imu", wiring.options.bag.topics.imu, {Imu::kName}, rank, check});
  if (topic == Survey::kNone) return;
  const Eigen::Matrix3d base_from_imu = MountOrOrigin(wiring, topic).linear();
  AddStream<GyroRate>(
      wiring, topic, [=, encoding = survey.topic(topic).encoding](auto bytes) -> Data {
        const Eigen::Vector3d rate = ToVector(Decode<Imu>(bytes, encoding).angular_velocity);
        return rate.allFinite() ? Data(GyroRate{base_from_imu * rate}) : std::nullopt;
      });
}

void AddPoseFixes(Wiring& wiring) {
  const int index = wiring.survey.Choose({"pose", wiring.options.bag.topics.pose, PoseTypes()});
  if (index == Survey::kNone) return;
  AddStream<PoseFix>(wiring, index, [&topic = wiring.survey.topic(index)](auto bytes) -> Data {
    const std::optional<Pose> pose = ToPose(DecodePose(topic, bytes).transform);
    return pose ? Data(PoseFix{*pose}) : std::nullopt;
  });
}

// Simulators often stamp images with the camera's body frame, whose z axis is up.
void MountCamera(Wiring& wiring) {
  std::optional<Pose> mount = wiring.options.bag.base_from_camera;
  if (!mount) {
    mount = FindMount(wiring, wiring.camera_frame);
    if (mount && !Mentions(wiring.camera_frame, {"optical"}) && mount->linear()(2, 2) > 0.7) {
      Warn(
          fmt::format("the images' frame {} is no optical one, so they are taken to look along its "
                      "x axis",
                      detail::Quote(wiring.camera_frame)));
      mount = *mount * MakePose(Eigen::Vector3d::Zero(), {0.5, -0.5, 0.5, -0.5});
    }
  }
  if (!mount) {
    return Warn(
        fmt::format("/tf does not say where the camera {} is on the base; give its pose as "
                    "recording.base_from_camera",
                    detail::Quote(wiring.camera_frame)));
  }
  wiring.devices.cameras.front().base = wiring.devices.bases.front().name;
  wiring.devices.cameras.front().base_from_camera = *mount;
}

}  // namespace

void AddBase(Wiring& wiring) {
  wiring.base_frame = FrameName(wiring.options.bag.base_frame.value_or(""));
  for (const auto add : {&AddOdometry, &AddWheels, &AddLaser, &AddPoseFixes, &AddGyro}) add(wiring);
  if (!wiring.devices.bases.empty() && !wiring.devices.cameras.empty()) MountCamera(wiring);
}

std::vector<std::string_view> PoseTypes() {
  return {PoseStamped::kName, kPoseWithCovarianceStamped, TransformStamped::kName,
          OdometryMessage::kName};
}

TransformStamped DecodePose(const Topic& topic, std::string_view bytes) {
  if (topic.type == TransformStamped::kName) return Decode<TransformStamped>(bytes, topic.encoding);
  if (topic.type == OdometryMessage::kName) {
    const auto message = Decode<OdometryMessage>(bytes, topic.encoding);
    const PoseMessage& pose = message.pose.pose;
    return {message.header, message.child_frame_id, {pose.position, pose.orientation}};
  }
  const auto message = Decode<PoseStamped>(bytes, topic.encoding);
  return {message.header, "", {message.pose.position, message.pose.orientation}};
}

}  // namespace skopos::recording::ros
