#include "simulation.hpp"

#include <algorithm>

#include "skopos/core/trace.hpp"

namespace skopos::sim {
namespace {

constexpr Time kAfterScript = std::chrono::seconds(1);
constexpr Time kWithoutScript = std::chrono::seconds(10);
constexpr Time kLongestDrive = std::chrono::hours(1);

}  // namespace

Simulation::Simulation(const PhysicsOptions& physics, std::optional<Time> duration)
    : world_(physics), duration_(duration) {}

void Simulation::AdvanceTo(Time time) {
  if (world_.time() >= time) return;
  SKOPOS_ZONE("physics");
  while (world_.time() < time) {
    for (const auto& actor : actors_) actor->BeforeStep(world_);
    world_.Step();
    for (const auto& actor : actors_) actor->AfterStep(world_);
  }
}

std::optional<Sample> Simulation::Next() {
  return NextUntil(PlannedEnd().value_or(kLongestDrive), Time());
}

std::optional<Sample> Simulation::NextUntil(Time end, Time images_from) {
  while (!sensors_.empty()) {
    Sensor& due = **std::ranges::min_element(sensors_, {}, &Sensor::next_time);
    if (due.next_time() > end) break;
    if (due.next_time() < images_from && due.SkipImage()) continue;
    AdvanceTo(due.next_time());
    if (std::optional<Sample> sample = due.Measure(world_)) return sample;
  }
  return std::nullopt;
}

void Simulation::Send(const Command& command) {
  for (const auto& actor : actors_) {
    if (actor->Obey(command)) return;
  }
}

std::optional<Time> Simulation::PlannedEnd() const {
  if (duration_) return duration_;
  std::optional<Time> last;
  for (const auto& actor : actors_) last = std::max(last, actor->script_end());
  if (last) return *last + kAfterScript;
  return devices_.bases.empty() ? std::optional(kWithoutScript) : std::nullopt;
}

std::optional<double> Simulation::progress() const {
  const std::optional<Time> end = PlannedEnd();
  if (!end) return std::nullopt;
  return world_.time() >= *end ? 1 : ToSeconds(world_.time()) / ToSeconds(*end);
}

std::map<std::string, std::string> Simulation::notes() const {
  if (devices_.cameras.empty()) return {};
  return {{"calibration", "the simulated camera's, as under rig.camera"}};
}

std::vector<Value> Simulation::At(Time time) const {
  std::vector<Value> values;
  if (!world_.Remembers(time)) return values;
  values.reserve(witnesses_.size());
  for (const Witness& witness : witnesses_) values.push_back(witness(world_, time));
  return values;
}

std::optional<std::vector<Value>> Simulation::Events() const {
  std::vector<Value> events;
  for (const auto& actor : actors_) actor->ListEvents(events);
  std::ranges::stable_sort(events, {}, &Value::time);
  return events;
}

std::vector<Value> Simulation::Constants() const {
  std::vector<Value> constants;
  for (const auto& actor : actors_) actor->ListConstants(constants);
  return constants;
}

std::optional<Labels> Simulation::Label(std::string_view camera, Time time) const {
  if (!world_.Remembers(time)) return std::nullopt;
  for (const auto& sensor : sensors_) {
    if (std::optional<Labels> labels = sensor->Label(world_, camera, time)) return labels;
  }
  return std::nullopt;
}

}  // namespace skopos::sim
