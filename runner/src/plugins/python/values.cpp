#include "plugins/python/values.hpp"

#include <cmath>

#include "plugins/python/codec.hpp"
#include "plugins/python/options.hpp"

namespace skopos::runner::python {
namespace {

struct Stamp {
  Time time;
  std::string subject;
  std::string source;
};

// Later stages index both images by the same pixels.
void Complete(Frame& frame, Stamp& stamp) {
  frame.time = stamp.time;
  if (frame.colour_time == Time()) frame.colour_time = frame.time;
  if (stamp.subject.empty()) stamp.subject = frame.camera;
  std::vector<std::pair<int, int>> sizes;
  if (frame.colour) sizes.emplace_back(frame.colour->width(), frame.colour->height());
  if (frame.depth) sizes.emplace_back(frame.depth->width(), frame.depth->height());
  if (frame.intrinsics) sizes.emplace_back(frame.intrinsics->width, frame.intrinsics->height);
  if (std::ranges::adjacent_find(sizes, std::not_equal_to()) != sizes.end()) {
    throw std::runtime_error("Frame: its colour, depth and intrinsics must be of one size");
  }
}

struct ValueCodec {
  std::string_view type;
  std::string_view python_class;
  const void* (*data)(const Value&);
  Json (*encode)(const Value&, ArrayFile&);
  Value (*decode)(const Json&, const ArrayFile&, Stamp&);
};

template <ValueType T>
constexpr ValueCodec CodecOf() {
  return {T::kTypeName, Record<T>::kClass,
          [](const Value& value) -> const void* { return value.As<T>(); },
          [](const Value& value, ArrayFile& arrays) { return Encode(*value.As<T>(), arrays); },
          [](const Json& json, const ArrayFile& arrays, Stamp& stamp) {
            T data;
            Decode(json, arrays, data);
            if constexpr (std::is_same_v<T, Frame>) Complete(data, stamp);
            return Value(std::move(data), stamp.time, stamp.subject, stamp.source);
          }};
}

template <ValueType... T>
constexpr std::array<ValueCodec, sizeof...(T)> kCodecsOf = {CodecOf<T>()...};

const ValueCodec& FindCodec(std::string_view name, std::string_view ValueCodec::* key) {
  const auto& codecs =
      kCodecsOf<Frame, ColourSample, DepthSample, WheelTicks, Odometry, GyroRate, Heading,
                PositionFix, PoseFix, RangeScan, Sightings, Bump, BaseStatus, LegStart,
                algorithms::Table, algorithms::Blob, PartPose, CameraPose, RobotPose,
                WheelCalibration, Event, Number, Drawing>;
  const auto* codec = std::ranges::find(codecs, name, key);
  if (codec == codecs.end()) {
    throw std::runtime_error(fmt::format("{} cannot pass to or from Python", name));
  }
  return *codec;
}

}  // namespace

void DecodePlain(const Json& json, Rgb& value) {
  const std::array<std::uint8_t, 3> channels = json;
  if (json != Json(channels)) throw std::runtime_error("expected three numbers from 0 to 255");
  value = {channels[0], channels[1], channels[2]};
}

void DecodePlain(const Json& json, Time& value) {
  constexpr double kMaxSeconds = 9e9;  // What nanoseconds in 64 bits can hold.
  const double seconds = json;
  if (std::abs(seconds) > kMaxSeconds) {
    throw std::runtime_error(fmt::format("the time {} is too large to be in seconds", seconds));
  }
  value = FromSeconds(seconds);
}

void DecodePlain(const Json& json, Drawing::Space& value) {
  const auto* space = std::ranges::find(kSpaces, json.get<std::string>());
  if (space == kSpaces.end()) throw std::runtime_error("expected 'image', 'camera' or 'world'");
  value = static_cast<Drawing::Space>(space - kSpaces.begin());
}

std::string_view TypeOfClass(std::string_view name) {
  return FindCodec(name, &ValueCodec::python_class).type;
}

bool IsSame(const Value& a, const Value& b) {
  const ValueCodec& codec = FindCodec(a.type(), &ValueCodec::type);
  return codec.data(a) == codec.data(b);
}

Json EncodeValue(const Value& value, ArrayFile& arrays) {
  return {{"data", FindCodec(value.type(), &ValueCodec::type).encode(value, arrays)},
          {"time_ns", value.time().count()},
          {"subject", value.subject()},
          {"source", value.source()}};
}

Json EncodeSetup(const Setup& setup, ArrayFile& arrays) {
  std::vector<PartFacts> parts;
  parts.reserve(setup.knowledge.parts.size());
  for (const Part& part : setup.knowledge.parts) {
    const Mesh& mesh = *part.shape.mesh;
    parts.push_back({part.name, part.colour, part.initial_pose, mesh.vertices, mesh.triangles});
  }
  return {{"$", "Setup"},
          {"parts", Encode(parts, arrays)},
          {"cameras", Encode(setup.devices.cameras, arrays)},
          {"bases", Encode(setup.devices.bases, arrays)},
          {"map", ToJson(WriteOptions(setup.knowledge.map))},
          {"assembly", ToJson(WriteOptions(setup.knowledge.assembly))},
          {"seed", Random(setup.random).Bits() >> 32}};
}

Value DecodeValue(const Json& json, const ArrayFile& arrays, Time now, const std::string& source) {
  if (!json.at("subject").is_string()) throw std::runtime_error("a subject must be a string");
  Stamp stamp{now, json["subject"], source};
  if (!json.at("time").is_null()) DecodePlain(json["time"], stamp.time);
  const Json& data = json.at("data");
  return FindCodec(data.at("$").get<std::string>(), &ValueCodec::python_class)
      .decode(data, arrays, stamp);
}

Command DecodeCommand(const Json& json, const ArrayFile& arrays) {
  Command command{.device = json.at("device")};
  const Json& action = json.at("action");
  if (action.at("$") == Record<Tilt>::kClass) command.action = Tilt();
  std::visit([&](auto& chosen) { Decode(action, arrays, chosen); }, command.action);
  return command;
}

}  // namespace skopos::runner::python
