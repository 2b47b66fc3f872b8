#include "recording/scripted_rig.hpp"

#include <fmt/format.h>

#include "skopos/core/calibration.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/random.hpp"

namespace skopos::test {
namespace {

constexpr Intrinsics kColour{8, 6, 7.1, 7.2, 3.3, 2.4, {0.1, -0.2, 0.001, 0.002, 0.3, 0, 0, 0.01}};
constexpr Intrinsics kDepth{4, 4, 3.5, 3.6, 1.4, 1.6};
constexpr WheelGeometry kWheels{0.23, 0.07, 0.071, 2578.33};

// A turn with cosine 0.6, which no quaternion gives back bit for bit.
Pose Somewhere(double x_m) {
  Pose pose = Pose::Identity();
  pose.linear() << 0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1;
  pose.translation() << x_m, 1.0 / 3, -0.0;
  return pose;
}

template <class Pixel, class Draw>
std::shared_ptr<const Image<Pixel>> Fill(const Intrinsics& size, Draw draw) {
  Image<Pixel> image(size.width, size.height);
  for (Pixel& pixel : image.pixels().subspan(1)) pixel = draw();
  return std::make_shared<const Image<Pixel>>(std::move(image));
}

template <class... Numbers>
std::string Bits(const Numbers&... numbers) {
  std::string text;
  for (const double number : {static_cast<double>(numbers)...})
    text += fmt::format("{:a} ", number);
  return text;
}

std::string PoseBits(const Pose& pose) {
  return fmt::format("{:a} ", fmt::join(pose.data(), pose.data() + 16, " "));
}

std::string WheelBits(const std::optional<WheelGeometry>& wheels) {
  if (!wheels) return "none";
  const auto [separation, left, right, ticks] = *wheels;
  return Bits(separation, left, right, ticks);
}

std::string LensBits(const Intrinsics& lens) {
  return Bits(lens.width, lens.height, lens.fx, lens.fy, lens.cx, lens.cy) +
         fmt::format("{:a}", fmt::join(lens.distortion, " "));
}

// Structured bindings make this fail to compile when a sample gains a member.
struct Speller {
  template <class T>
    requires requires(T sample) { sample.image; }
  std::string operator()(const T& sample) const {
    const auto& [image] = sample;
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(image->row(0));
    return fmt::format("{} {:02x}", image->width(),
                       fmt::join(bytes, bytes + image->pixels().size_bytes(), ""));
  }
  std::string operator()(const WheelTicks& sample) const {
    const auto& [left, right] = sample;
    return Bits(left, right);
  }
  std::string operator()(const Odometry& sample) const {
    const auto& [pose, forward, turn] = sample;
    return PoseBits(pose) + Bits(forward, turn);
  }
  std::string operator()(const GyroRate& sample) const {
    const auto& [rate] = sample;
    return Bits(rate.x(), rate.y(), rate.z());
  }
  std::string operator()(const Heading& sample) const {
    const auto& [yaw, sigma] = sample;
    return Bits(yaw, sigma);
  }
  std::string operator()(const PositionFix& sample) const {
    const auto& [at, sigma] = sample;
    return Bits(at.x(), at.y(), at.z(), sigma);
  }
  std::string operator()(const PoseFix& sample) const {
    const auto& [pose, sigma_m, sigma_rad] = sample;
    return PoseBits(pose) + Bits(sigma_m, sigma_rad);
  }
  std::string operator()(const RangeScan& sample) const {
    const auto& [pose, first, step, most, ranges] = sample;
    return PoseBits(pose) + Bits(first, step, most) + fmt::format("{:a}", fmt::join(ranges, " "));
  }
  std::string operator()(const Sightings& sample) const {
    const auto& [seen] = sample;
    std::string text;
    for (const auto& [name, range, bearing] : seen) text += name + Bits(range, bearing);
    return text;
  }
  std::string operator()(const Bump& sample) const {
    const auto& [left, centre, right] = sample;
    return Bits(left, centre, right);
  }
  std::string operator()(const BaseStatus& sample) const {
    const auto& [cliff, drop, battery] = sample;
    return Bits(cliff, drop, battery.value_or(-1));
  }
  std::string operator()(const LegStart& sample) const {
    const auto& [name, wheels, side] = sample;
    return name + WheelBits(wheels) + Bits(side.value_or(-1));
  }
};

}  // namespace

ScriptedRig::ScriptedRig(std::vector<Sample> samples, bool is_live)
    : samples_(std::move(samples)), is_live_(is_live) {
  devices_.cameras = {{.name = "kinect-1",
                       .rate_hz = 29.97,
                       .intrinsics = kColour,
                       .depth_viewpoint = DepthViewpoint{kDepth, Somewhere(0.025)},
                       .codes = {345.1, 1090.2},
                       .base = "röbot",
                       .base_from_camera = Somewhere(0.1)}};
  devices_.bases = {{"röbot", kWheels, {"wheel-ticks", "gyro-rate"}}};
}

Pose ScriptedRig::TruePose(Time time) {
  return Somewhere(ToSeconds(time % std::chrono::seconds(1000)));
}

Givens ScriptedRig::givens() const {
  return {Map{.landmarks = {{"7", {1.0 / 3, 2}}}, .starts = {{.name = "röbot"}}}};
}

std::optional<Sample> ScriptedRig::Next() {
  return next_ < samples_.size() ? std::optional(samples_[next_++]) : std::nullopt;
}

std::vector<Value> ScriptedRig::At(Time time) const {
  return {{RobotPose{TruePose(time)}, time, "röbot"}, {PartPose{Somewhere(2)}, time, "peg"}};
}

std::optional<std::vector<Value>> ScriptedRig::Events() const {
  std::vector<Value> events;
  if (next_ > 0) events.emplace_back(Event{"connected"}, samples_[0].time, "a+b");
  if (next_ == samples_.size()) events.emplace_back(Event{"lost"}, samples_.back().time, "peg");
  return events;
}

std::vector<Value> ScriptedRig::Constants() const {
  return {{WheelCalibration{.wheels = kWheels, .gyro = GyroCalibration{1.01, 0.002}}, {}, "röbot"}};
}

std::vector<Sample> EveryKindOfSample(int rounds, Time start) {
  Random random(1, "samples");
  const auto any = [&] { return random.Uniform(); };
  const auto byte = [&] { return static_cast<std::uint8_t>(random.Below(256)); };
  std::vector<Sample> samples;
  for (int round = 0; round < rounds; ++round) {
    const Time time = start + round * std::chrono::milliseconds(100);
    const auto add = [&](const char* device, int late_ns, auto data) {
      samples.push_back({time + Time(late_ns), device, std::move(data)});
    };
    add("kinect-1", 0,
        ColourSample{Fill<Rgb>(kColour, [&] { return Rgb{byte(), byte(), byte()}; })});
    add("kinect-1", 0,
        DepthSample{Fill<float>(kDepth, [&] { return static_cast<float>(1 + any()); })});
    add("kinect-1", 1, KinectDepthSample{Fill<std::uint16_t>(kDepth, [&] {
          return static_cast<std::uint16_t>(8 * byte());
        })});
    add("röbot", 1, WheelTicks{any(), -any()});
    add("röbot", 1, Odometry{Somewhere(any()), any(), any()});
    add("röbot", 1, GyroRate{{any(), any(), any()}});
    add("röbot", 7, Heading{any(), any()});
    add("röbot", 7, PositionFix{{any(), any(), any()}, any()});
    add("röbot", 900, PoseFix{Somewhere(any()), any(), any()});
    add("röbot", 900, RangeScan{Somewhere(any()), -any(), any(), 5.6, {0, 0.1F, 5.6F}});
    add("röbot", 900, Sightings{{{"tür", any(), any()}, {"", any(), any()}}});
    add("röbot", 900, Bump{true, false, round % 2 == 0});
    add("röbot", 900, BaseStatus{false, true, round % 2 == 0 ? std::optional(14.4) : std::nullopt});
  }
  return samples;
}

std::string Spell(const Sample& sample) {
  return fmt::format("{} {} {} {}", sample.time.count(), sample.device, sample.data.index(),
                     std::visit(Speller(), sample.data));
}

std::string Spell(const Devices& devices) {
  std::string text;
  for (const auto& [name, colour, depth, rate, lens, viewpoint, codes, base, mount] :
       devices.cameras) {
    text +=
        fmt::format("{} {} {} {} {}", name, Bits(colour, depth, rate, codes.scale_m, codes.offset),
                    lens ? LensBits(*lens) : "", base, PoseBits(mount));
    if (viewpoint) text += LensBits(viewpoint->intrinsics) + PoseBits(viewpoint->colour_from_depth);
  }
  for (const auto& [name, wheels, samples] : devices.bases) {
    text += fmt::format("{} {} {}", name, WheelBits(wheels), fmt::join(samples, " "));
  }
  return text;
}

std::vector<std::string> Spell(const std::vector<Sample>& samples) {
  std::vector<std::string> texts;
  texts.reserve(samples.size());
  for (const Sample& sample : samples) texts.push_back(Spell(sample));
  return texts;
}

void RecordAll(const std::vector<Sample>& samples, recording::RecorderOptions options) {
  recording::Recorder recorder(std::make_unique<ScriptedRig>(samples), std::move(options));
  while (recorder.Next()) recorder.Send({Drive{0.1, 0.2}});
}

}  // namespace skopos::test
