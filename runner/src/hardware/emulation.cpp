#include "skopos/runner/detail/emulation.hpp"

#include "folder/result_writer.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/hw/detail/hardware.hpp"
#include "skopos/sim/detail/live_simulation.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr Time kBetweenFlushes = 100ms;
constexpr Time kLongestFarewell = 10s;

template <class Kind, class... Others>
std::optional<Value> Retimed(const Value& value, Time time) {
  if (const Kind* data = value.As<Kind>()) return Value(*data, time, value.subject());
  if constexpr (sizeof...(Others) > 0) return Retimed<Others...>(value, time);
  return std::nullopt;
}

// The truth of what was served, kept complete on disk so that it can be scored at any time.
class HostTruth {
 public:
  HostTruth(const fs::path& folder, const Scenario& scenario, const Rig& rig)
      : truth_(*rig.truth()), writer_(folder, SubjectsOf(scenario.knowledge, rig.devices())) {
    fs::create_directories(folder);
    if (truth_.Events()) writer_.Expect(Event::kTypeName);
    for (const Value& constant : truth_.Constants()) writer_.Write(constant);
  }

  void Add(const hw::Emulator::Moment& moment) {
    if (moment.host <= written_) return;
    written_ = moment.host;
    for (const Value& value : truth_.At(moment.rig)) {
      const auto moved = Retimed<PartPose, CameraPose, RobotPose>(value, moment.host);
      if (moved && writer_.Knows(*moved)) writer_.Write(*moved);
    }
    const std::vector<Value> events = truth_.Events().value_or(std::vector<Value>());
    for (; events_ < events.size() && events[events_].time() <= moment.rig; ++events_) {
      writer_.Write(
          *Retimed<Event>(events[events_], moment.host - (moment.rig - events[events_].time())));
    }
  }

  void FlushIfDue() {
    if (hw::HostNow() - flushed_ < kBetweenFlushes) return;
    flushed_ = hw::HostNow();
    writer_.Flush();
  }

  void Close() { writer_.Close(); }

 private:
  const Truth& truth_;
  ResultWriter writer_;
  std::size_t events_ = 0;
  Time written_{};
  Time flushed_{};
};

}  // namespace

class Emulation::State {
 public:
  State(const Scenario& scenario, hw::EmulatorOptions options, const std::optional<fs::path>& out) {
    std::error_code unreadable;
    if (out && fs::exists(*out, unreadable) && !(fs::is_directory(*out) && fs::is_empty(*out))) {
      throw InputError(fmt::format("{} is taken; give --out a new or empty folder", out->string()));
    }
    if (scenario.duration_s) end_ = FromSeconds(*scenario.duration_s);
    if (scenario.replay) {
      rig_ = recording::Open(*scenario.replay, scenario.recording);
    } else {
      auto world = std::make_unique<sim::LiveSimulation>(scenario.scene, scenario.knowledge,
                                                         scenario.seed, end_);
      end_ = world->planned_end();
      rig_ = std::move(world);
    }
    const sim::RigSheet sheet = sim::DescribeRig(scenario.scene);
    if (!sheet.bases.empty()) options.base_model = sheet.bases.front().model;
    options.seed = scenario.seed;
    emulator_.emplace(*rig_, std::move(options));
    if (!out) return;
    if (rig_->truth() == nullptr) throw InputError("--out: this recording has no truth to write");
    truth_.emplace(*out, scenario, *rig_);
  }

  bool Step() {
    const std::optional<hw::Emulator::Moment> moment = emulator_->Step();
    if (truth_) {
      if (moment && emulator_->has_client()) truth_->Add(*moment);
      truth_->FlushIfDue();
    }
    if (!ended_ && (emulator_->has_ended() || emulator_->elapsed() > end_.value_or(Time::max()))) {
      ended_ = hw::HostNow();
      emulator_->EndScene();
    }
    return !ended_ || (emulator_->has_client() && hw::HostNow() - *ended_ < kLongestFarewell);
  }

 private:
  friend class Emulation;

  std::unique_ptr<Rig> rig_;
  std::optional<hw::Emulator> emulator_;
  std::optional<HostTruth> truth_;
  std::optional<Time> end_;    // On the rig's clock.
  std::optional<Time> ended_;  // On the host's.
};

Emulation::Emulation(const Scenario& scenario, hw::EmulatorOptions options,
                     const std::optional<fs::path>& out)
    : state_(std::make_unique<State>(scenario, std::move(options), out)) {}

Emulation::~Emulation() = default;

const hw::Emulator& Emulation::emulator() const { return *state_->emulator_; }

bool Emulation::Step() { return state_->Step(); }

void Emulation::Finish() {
  if (state_->truth_) state_->truth_->Close();
}

}  // namespace skopos::runner
