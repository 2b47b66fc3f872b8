#include "describe_recording.hpp"

#include <fmt/format.h>

#include <set>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "skopos/runner/detail/replay.hpp"
#include "skopos/runner/detail/shipped.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

std::string DescribeCamera(const CameraDevice& camera) {
  std::vector<std::string> facts;
  if (camera.has_colour) facts.emplace_back("colour");
  if (camera.has_depth) {
    facts.emplace_back(camera.depth_viewpoint ? "depth, registered as it plays" : "depth");
  }
  std::string text = fmt::format("{} at {:.3g} Hz; ", detail::Join(facts, " and "), camera.rate_hz);
  if (const std::optional<Intrinsics>& lens = camera.intrinsics) {
    text += fmt::format("{}x{}, fx {:.1f}, fy {:.1f}, cx {:.1f}, cy {:.1f}{}", lens->width,
                        lens->height, lens->fx, lens->fy, lens->cx, lens->cy,
                        lens->IsDistorted() ? ", with distortion" : "");
  } else {
    text += "not calibrated";
  }
  if (camera.base.empty()) return text;
  const Eigen::Vector3d at = camera.base_from_camera.translation();
  return text +
         fmt::format("; on {} at [{:.3f}, {:.3f}, {:.3f}] m", camera.base, at.x(), at.y(), at.z());
}

std::string DescribeBase(const BaseDevice& base) {
  std::string text = detail::Join(base.samples, ", ");
  if (!base.wheels) return text;
  return text + fmt::format("; wheels {:.4g} m across and {:.4g} m apart",
                            base.wheels->left_wheel_diameter_m, base.wheels->wheel_separation_m);
}

// From its first two seconds.
std::string DescribeTruth(Rig& rig) {
  const Truth* truth = rig.truth();
  if (truth == nullptr) return "none";
  std::set<std::string> facts;
  std::optional<Time> start;
  while (const std::optional<Sample> sample = facts.empty() ? rig.Next() : std::nullopt) {
    if (sample->time - start.emplace(start.value_or(sample->time)) > std::chrono::seconds(2)) break;
    for (const Value& value : truth->At(sample->time)) {
      facts.insert(fmt::format("{} of {}", value.type(), value.subject()));
    }
  }
  if (facts.empty()) facts.emplace("no poses in the first 2 s");
  if (truth->Events()) facts.emplace("events");
  for (const Value& value : truth->Constants()) facts.emplace(value.type());
  return detail::Join({facts.begin(), facts.end()}, ", ");
}

std::string DescribeStreams(const recording::Contents& contents) {
  runner::Table table{.text_columns = 4};
  for (const recording::Contents::Stream& stream : contents.streams) {
    table.rows.push_back({Printable(stream.name), Printable(stream.type),
                          stream.count ? std::to_string(*stream.count) : "",
                          Printable(stream.use)});
  }
  return FormatTable(table);
}

std::string DescribeScenarios(runner::ScenarioRequest request, const Rig& rig) {
  request.replay = request.scenario;
  std::vector<std::string> able;
  runner::Table unable{.text_columns = 2};
  for (const std::string& name : runner::ShippedScenarios()) {
    request.scenario = (runner::ShippedFolder() / "scenarios" / (name + ".yaml")).string();
    const std::string obstacle = runner::FindObstacle(runner::LoadScenario(request), rig);
    if (obstacle.empty()) {
      able.push_back(name);
    } else {
      unable.rows.push_back({name, obstacle});
    }
  }
  std::string text = fmt::format("Scenarios that have the streams they need: {}\n",
                                 able.empty() ? "none" : detail::Join(able, ", "));
  return unable.rows.empty() ? text : text + "Those that do not:\n" + FormatTable(unable);
}

}  // namespace

std::string DescribeRecording(const runner::ScenarioRequest& request) {
  const runner::Scenario scenario = runner::LoadReplayScenario(request);
  const auto [rig, contents] = recording::OpenWithContents(*scenario.replay, scenario.recording);
  runner::Table facts{.text_columns = 2};
  const auto add = [&](const std::string& name, const std::string& text) {
    facts.rows.push_back({Printable(name), Printable(text)});
  };
  if (const auto& origin = contents.scenario) {
    add("scenario", fmt::format("{}, seed {}", origin->name, origin->seed));
  }
  for (const CameraDevice& camera : rig->devices().cameras)
    add(camera.name, DescribeCamera(camera));
  for (const BaseDevice& base : rig->devices().bases) add(base.name, DescribeBase(base));
  if (const std::optional<Map> map = rig->givens().map) {
    add("map", fmt::format("{} landmarks, {} walls", map->landmarks.size(), map->walls.size()));
  }
  add("truth", DescribeTruth(*rig));
  for (const auto& [name, note] : rig->notes()) {
    if (name != "topics") add(name, note);
  }
  return fmt::format("Recording {}: {}, {:.2f} s\n{}\nStreams:\n{}\n{}",
                     Printable(request.scenario), contents.kind, ToSeconds(contents.duration),
                     FormatTable(facts), DescribeStreams(contents),
                     DescribeScenarios(request, *rig));
}

}  // namespace skopos::cli
