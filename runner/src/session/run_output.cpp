#include "session/run_output.hpp"

#include <algorithm>
#include <utility>

#include "faults/faulty_rig.hpp"
#include "session/wiring.hpp"

namespace skopos::runner {
namespace {

void WriteKnown(const std::vector<Value>& values, ResultWriter& writer) {
  for (const Value& value : values) {
    if (writer.Knows(value)) writer.Write(value);
  }
}

}  // namespace

RunOutput::RunOutput(const std::filesystem::path& folder, const std::vector<StageUse>& stages,
                     const Subjects& subjects)
    : estimate_(folder / "estimate", subjects), truth_(folder / "truth", subjects) {
  estimate_.Expect(Event::kTypeName);
  for (auto stage = stages.begin(); stage != stages.end(); ++stage) {
    Route& route = routes_[stage->name];
    for (const std::string& type : stage->type.outputs) {
      estimate_.Expect(type);
      const auto provides = [&](const StageUse& other) { return Provides(other, type); };
      if (std::ranges::count(kCommonTypes, type) > 0 || std::ranges::count_if(stages, provides) < 2)
        continue;
      if (!route.own) route.own.emplace(folder / "stages" / stage->name, subjects);
      route.own->Expect(type);
      if (std::any_of(std::next(stage), stages.end(), provides)) route.beaten_types.push_back(type);
    }
  }
}

bool RunOutput::AddEstimate(const Value& value) {
  Route& route = routes_.at(value.source());
  if (route.own && value.type() != Number::kTypeName) route.own->Write(value);
  const bool is_beaten = value.type() == Event::kTypeName
                             ? !route.beaten_types.empty()
                             : std::ranges::count(route.beaten_types, value.type()) > 0;
  if (!is_beaten) estimate_.Write(value);
  return !is_beaten;
}

std::vector<Value> RunOutput::AddTruth(const Truth& truth, Time time) {
  std::vector<Value> values = truth.At(time);
  if (std::exchange(truth_time_, time) == time) return values;
  WriteKnown(TakeWithheldTruth(truth, time), truth_);
  WriteKnown(values, truth_);
  return values;
}

void RunOutput::StartLeg(const std::string& name) {
  truth_time_.reset();
  estimate_.StartLeg(name);
  truth_.StartLeg(name);
  for (auto& [stage, route] : routes_) {
    if (route.own) route.own->StartLeg(name);
  }
}

void RunOutput::Close(const Truth* truth) {
  if (truth != nullptr) {
    WriteKnown(TakeWithheldTruth(*truth, Time::max()), truth_);
    if (const std::optional<std::vector<Value>> events = truth->Events()) {
      truth_.Expect(Event::kTypeName);
      for (const Value& event : *events) truth_.Write(event);
    }
    for (const Value& constant : truth->Constants()) truth_.Write(constant);
  }
  estimate_.Close();
  truth_.Close();
  for (auto& [name, route] : routes_) {
    if (route.own) route.own->Close();
  }
}

}  // namespace skopos::runner
