#include "skopos/runner/detail/fault.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "faults/sensors.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/samples.hpp"

namespace skopos::runner {
namespace {

using Kind = Fault::Kind;

constexpr double kMaxSeconds = 1e7;
constexpr double kMaxDelayS = 10;  // The images that are on their way wait in memory.

struct SensorOfType {
  std::string_view type;
  std::string_view sensor;
  std::string_view device;
};

constexpr SensorOfType kSensors[] = {
    {ColourSample::kTypeName, "colour", "camera"},     {DepthSample::kTypeName, "depth", "camera"},
    {KinectDepthSample::kTypeName, "depth", "camera"}, {WheelTicks::kTypeName, "wheels", "base"},
    {Odometry::kTypeName, "wheels", "base"},           {GyroRate::kTypeName, "gyro", "base"},
    {Heading::kTypeName, "compass", "base"},           {PositionFix::kTypeName, "gps", "base"},
    {PoseFix::kTypeName, "motion_capture", "base"},    {RangeScan::kTypeName, "laser", "base"},
    {Sightings::kTypeName, "sightings", "base"},       {Bump::kTypeName, "bumper", "base"},
};

const std::vector<std::pair<std::string, Kind>>& Kinds() {
  static const std::vector<std::pair<std::string, Kind>> kKinds = {{"drop", Kind::kDrop},
                                                                   {"dead", Kind::kDead},
                                                                   {"latency", Kind::kLatency},
                                                                   {"cover", Kind::kCover},
                                                                   {"light", Kind::kLight}};
  return kKinds;
}

Kind KindNamed(const std::string& name, const Setting& given) {
  std::vector<std::string> words;
  for (const auto& [word, kind] : Kinds()) {
    if (word == name) return kind;
    words.push_back(word);
  }
  given.Fail(fmt::format("{} is no kind of fault, and there is no 'kind:' in it; {}",
                         detail::Quote(name), detail::Suggest(name, words)));
}

void CheckFault(const Fault& fault) {
  const Setting& given = fault.given;
  const auto belongs = [&](const char* key, bool is_there, bool is_needed, bool is_allowed) {
    if (is_needed && !is_there) given.Fail(fmt::format("this kind of fault needs a '{}'", key));
    if (is_there && !is_needed && !is_allowed)
      given.Near(key).Fail("this kind of fault has no use for it");
  };
  belongs("share", fault.share.has_value(), fault.kind == Kind::kDrop, fault.kind == Kind::kCover);
  belongs("delay", fault.delay_s.has_value(), fault.kind == Kind::kLatency, false);
  belongs("jitter", fault.jitter_s.has_value(), false, fault.kind == Kind::kLatency);
  belongs("brightness", fault.brightness.has_value(), fault.kind == Kind::kLight, false);
  if (fault.every_s && (!fault.duration_s || *fault.duration_s > *fault.every_s))
    given.Near("every").Fail("a fault that comes again needs a 'duration' no longer than this");

  const bool has_colour = SensorGives(fault.sensor, ColourSample::kTypeName);
  const bool has_depth = SensorGives(fault.sensor, DepthSample::kTypeName);
  if ((fault.kind == Kind::kLight && !has_colour) ||
      (fault.kind == Kind::kCover && !has_colour && !has_depth)) {
    given.Near("sensor").Fail("this kind of fault cannot befall that sensor");
  }
}

}  // namespace

std::vector<std::string> SensorWords() {
  std::vector<std::string> words = {"camera", "base", "all"};
  for (const SensorOfType& entry : kSensors) {
    if (words.back() != entry.sensor) words.emplace_back(entry.sensor);
  }
  return words;
}

bool SensorGives(std::string_view sensor, std::string_view sample_type) {
  const auto* entry = std::ranges::find(kSensors, sample_type, &SensorOfType::type);
  return entry != std::end(kSensors) &&
         (sensor == "all" || sensor == entry->sensor || sensor == entry->device);
}

bool Fault::IsActive(double elapsed_s) const {
  const double since_s = elapsed_s - time_s;
  if (since_s < 0) return false;
  return !duration_s || (every_s ? std::fmod(since_s, *every_s) : since_s) < *duration_s;
}

void Fault::Declare(OptionSet& options) {
  std::vector<std::pair<std::string, std::string>> sensors;
  for (const std::string& word : SensorWords()) sensors.emplace_back(word, word);
  options.AddChoice("kind", kind, Kinds(), "What goes wrong; by default the fault's name");
  options.AddChoice("sensor", sensor, std::move(sensors), "What it befalls");
  options.Add("device", device, "The camera or base that it befalls; by default every one");
  options.Add("time", time_s, "When it begins, counted from the first sample")
      .Unit("s")
      .Range(0, kMaxSeconds);
  options.Add("duration", duration_s, "By default it lasts to the end")
      .Unit("s")
      .Range(0, kMaxSeconds);
  options.Add("every", every_s, "It comes again this often").Unit("s").Positive(kMaxSeconds);
  options.Add("share", share, "drop: of the samples. cover: of the image, from the left")
      .Range(0, 1);
  options.Add("delay", delay_s, "latency: samples arrive, and are stamped, this much later")
      .Unit("s")
      .Range(0, kMaxDelayS);
  options.Add("jitter", jitter_s, "latency: up to this much more, drawn for each sample")
      .Unit("s")
      .Range(0, kMaxDelayS);
  options
      .Add("brightness", brightness,
           "light: scales the light in the finished image; world.light.changes moves the lamp")
      .Range(0, 20);
  options.Check([this](const Setting& setting) {
    given = setting;
    if (given.Find("kind") == nullptr) kind = KindNamed(name, given);
    CheckFault(*this);
  });
}

}  // namespace skopos::runner
