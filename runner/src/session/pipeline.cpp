#include "session/pipeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "session/wiring.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::runner {

// One stage, and its view of the run.
class Pipeline::Slot : public Context {
 public:
  Slot(Pipeline& pipeline, const StageUse& use, Setup setup)
      : pipeline_(pipeline),
        use_(use),
        setup_(std::move(setup)),
        account_(pipeline.profiler_.AddStage(use.name)) {
    for (const std::string& type : use.type.outputs) outputs_[type];
  }

  void Make() {
    try {
      const Profiler::MemoryScope scope(pipeline_.profiler_, account_);
      stage_ = use_.recipe->make(setup_);
    } catch (const InputError& error) {
      use_.given.Fail(fmt::format("{}: {}", use_.name, error.what()));
    }
  }

  void MakeOrStandBy() {
    try {
      Make();
      refusal_.clear();
    } catch (const InputError& error) {
      refusal_ = error.what();
    }
  }

  void Retune() {
    if (!stage_) return MakeOrStandBy();
    if (!stage_->Retune()) Make();
  }

  void SetParts(const std::vector<Part>& parts) {
    stage_.reset();
    setup_.knowledge.parts = parts;
    MakeOrStandBy();
  }

  bool stands_by() const { return !stage_; }
  const std::string& refusal() const { return refusal_; }
  Time time_spent() const { return account_.calls.total(); }

  Channel& Output(const std::string& type) { return outputs_[type]; }

  void Listen(const StageType::Input& input, const Channel& channel) {
    inputs_[input.type] = &channel;
    if (input.need != StageType::Input::Need::kPrevious) triggers_.push_back(&channel);
  }

  void StepIfDue() {
    const auto has_news = [](const Channel* channel) { return !channel->fresh.empty(); };
    if (!triggers_.empty() && std::ranges::none_of(triggers_, has_news)) return;
    if (!CanUseFrame()) return;
    const Profiler::Scope scope(pipeline_.profiler_, account_);
    Call(&Stage::Step);
  }

  void Finish() {
    const Profiler::MemoryScope scope(pipeline_.profiler_, account_);
    Call(&Stage::Finish);
  }

  Time now() const override { return pipeline_.now_; }
  const std::string& name() const override { return use_.name; }
  void Send(const Command& command) override { pipeline_.outcome_.commands.push_back(command); }
  void EndRun() override { pipeline_.outcome_.ends_run = true; }

  std::span<const Value> FreshValues(std::string_view type) const override {
    return Input(type).fresh;
  }

  const Value* LatestValue(std::string_view type, std::string_view subject) const override {
    const Channel& channel = Input(type);
    if (subject.empty()) return channel.last;
    const auto found = channel.by_subject.find(subject);
    return found == channel.by_subject.end() ? nullptr : &found->second;
  }

  std::vector<Value> LatestValues(std::string_view type) const override {
    std::vector<Value> values;
    for (const auto& [subject, value] : Input(type).by_subject) values.push_back(value);
    return values;
  }

  void PublishValue(Value value) override {
    auto channel = pipeline_.common_.find(value.type());
    if (channel == pipeline_.common_.end()) {
      channel = outputs_.find(value.type());
      if (channel == outputs_.end()) {
        throw std::logic_error(
            fmt::format("it published {} without declaring that it provides it", value.type()));
      }
    }
    pipeline_.Deliver(value, channel->second);
    pipeline_.outcome_.published.push_back(std::move(value));
  }

 private:
  const Channel& Input(std::string_view type) const {
    const auto found = inputs_.find(type);
    if (found != inputs_.end()) return *found->second;
    throw std::logic_error(fmt::format("it read {} without declaring that it takes it", type));
  }

  bool CanUseFrame() const {
    const auto frames = inputs_.find(Frame::kTypeName);
    if (frames == inputs_.end()) return true;
    return std::ranges::all_of(frames->second->fresh, [&](const Value& value) {
      const Frame& frame = *value.As<Frame>();
      return (frame.colour || !use_.type.needs_colour) && (frame.depth || !use_.type.needs_depth) &&
             (frame.intrinsics || !use_.type.needs_intrinsics);
    });
  }

  void Call(void (Stage::*method)(Context&)) {
    try {
      (*stage_.*method)(*this);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", use_.name, error.what()));
    } catch (const std::exception& error) {
      throw std::runtime_error(fmt::format("the stage '{}' failed: {}", use_.name, error.what()));
    } catch (...) {
      throw std::runtime_error(
          fmt::format("the stage '{}' threw what is no std::exception", use_.name));
    }
  }

  Pipeline& pipeline_;
  const StageUse& use_;
  Setup setup_;
  Profiler::Account& account_;
  Channels outputs_;
  std::map<std::string, const Channel*, std::less<>> inputs_;
  std::vector<const Channel*> triggers_;
  std::unique_ptr<Stage> stage_;
  std::string refusal_;
};

Pipeline::Pipeline(const std::vector<StageUse>& stages, const Setup& setup, Profiler& profiler,
                   bool waits_for_setup)
    : profiler_(profiler) {
  CheckWiring(stages, setup.devices);
  for (const std::string_view type : kCommonTypes) common_[std::string(type)];
  for (const StageUse& use : stages) {
    Setup own = setup;
    own.random = setup.random.Stream(use.name);
    slots_.push_back(std::make_unique<Slot>(*this, use, std::move(own)));
    if (waits_for_setup) {
      slots_.back()->MakeOrStandBy();
    } else {
      slots_.back()->Make();
    }
  }
  for (int i = 0; i < static_cast<int>(slots_.size()); ++i) Connect(stages, i);
}

Pipeline::~Pipeline() = default;

void Pipeline::Connect(const std::vector<StageUse>& stages, int taker) {
  static const Channel kSilent;
  for (const StageType::Input& input : stages[taker].type.inputs) {
    const int provider = FindProvider(stages, taker, input);
    const Channel* channel = &kSilent;
    if (common_.contains(input.type)) {
      channel = &common_[input.type];
    } else if (provider >= 0) {
      channel = &slots_[provider]->Output(input.type);
    } else if (input.need != StageType::Input::Need::kPrevious) {
      channel = &from_rig_[input.type];
    }
    slots_[taker]->Listen(input, *channel);
  }
}

void Pipeline::Deliver(const Value& value, Channel& channel) {
  if (channel.fresh.empty()) touched_.push_back(&channel);
  channel.fresh.push_back(value);
  channel.last = &channel.by_subject.insert_or_assign(value.subject(), value).first->second;
}

void Pipeline::BeginStep() {
  for (Channel* channel : touched_) channel->fresh.clear();
  touched_.clear();
  outcome_.published.clear();
  outcome_.commands.clear();
}

const Pipeline::Outcome& Pipeline::Step(const Value& input) {
  BeginStep();
  now_ = input.time();
  if (const auto channel = from_rig_.find(input.type()); channel != from_rig_.end()) {
    Deliver(input, channel->second);
  }
  for (const auto& slot : slots_) {
    if (slot->stands_by()) break;
    slot->StepIfDue();
  }
  return outcome_;
}

const Pipeline::Outcome& Pipeline::Finish() {
  BeginStep();
  if (const std::string refusal = Refusal(); !refusal.empty()) throw InputError(refusal);
  for (const auto& slot : slots_) slot->Finish();
  return outcome_;
}

void Pipeline::Retune(std::size_t stage) { slots_.at(stage)->Retune(); }

void Pipeline::SetParts(const std::vector<Part>& parts) {
  for (const auto& slot : slots_) slot->SetParts(parts);
}

std::string Pipeline::Refusal() const {
  const auto slot = std::ranges::find_if(slots_, &Slot::stands_by);
  return slot == slots_.end() ? "" : (*slot)->refusal();
}

std::vector<Time> Pipeline::TimeSpent() const {
  std::vector<Time> spent(slots_.size());
  std::ranges::transform(slots_, spent.begin(), &Slot::time_spent);
  return spent;
}

}  // namespace skopos::runner
