#include "hardware/loop_rig.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <utility>

#include "skopos/algorithms/odometry/kinematics.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::runner {
namespace {

constexpr Time kOldestImage = std::chrono::milliseconds(100);

class LoopRig final : public Rig, public Truth {
 public:
  LoopRig(std::unique_ptr<Rig> base, std::unique_ptr<sim::LiveSimulation> world,
          const WheelGeometry& wheels)
      : world_(std::move(world)),
        base_(std::move(base)),
        real_(base_->devices().bases.front()),
        wheels_(wheels),
        devices_(world_->devices()) {
    std::vector<std::string>& samples = devices_.bases.front().samples;
    std::erase_if(samples, [&](const std::string& type) {
      return type == GyroRate::kTypeName || IsReal(type);
    });
    samples.insert(samples.begin(), real_.samples.begin(), real_.samples.end());
    if (!devices_.cameras.empty()) period_ = FromSeconds(1 / devices_.cameras.front().rate_hz);
  }

  const Devices& devices() const override { return devices_; }
  Givens givens() const override { return world_->givens(); }
  const Truth* truth() const override { return this; }
  std::optional<double> progress() const override { return base_->progress(); }
  bool is_live() const override { return true; }

  // The world's samples come first, up to the time of the base's next one.
  std::optional<Sample> Next() override {
    if (!waiting_ && !Fetch()) return std::nullopt;
    ObeyCommands();
    while (std::optional<Sample> sample = world_->NextUntil(waiting_->time, ImagesFrom())) {
      if (Admit(*sample)) return sample;
    }
    return std::exchange(waiting_, std::nullopt);
  }

  // The world is not for other threads to touch.
  void Send(const Command& command) override {
    const bool is_for_base = command.device.empty() || command.device == real_.name;
    if (is_for_base && std::holds_alternative<Drive>(command.action)) return base_->Send(command);
    const std::lock_guard lock(mutex_);
    commands_.push_back(command);
  }

  std::vector<DeviceHealth> health() const override {
    std::vector<DeviceHealth> health = base_->health();
    if (!devices_.cameras.empty()) {
      health.push_back(
          {.device = devices_.cameras.front().name, .received = images_, .dropped = dropped_});
    }
    return health;
  }

  std::map<std::string, std::string> notes() const override {
    std::map<std::string, std::string> notes = base_->notes();
    notes.merge(world_->notes());
    notes["truth"] = "the simulated world's, in which the robot is where its encoders say";
    return notes;
  }

  // Not the constants: how the real wheels differ from their data sheet is unknown.
  std::vector<Value> At(Time time) const override { return world_->truth()->At(time); }
  std::optional<std::vector<Value>> Events() const override { return world_->truth()->Events(); }
  std::optional<Labels> Label(std::string_view camera, Time time) const override {
    return world_->truth()->Label(camera, time);
  }

 private:
  bool IsReal(std::string_view type) const { return std::ranges::count(real_.samples, type) > 0; }

  bool Fetch() {
    waiting_ = base_->Next();
    if (!waiting_) return false;
    if (!start_) start_ = waiting_->time;
    waiting_->time -= *start_;
    if (const auto* ticks = std::get_if<WheelTicks>(&waiting_->data)) {
      const algorithms::Motion motion =
          algorithms::MotionBetween(ticks_.value_or(*ticks), *ticks, wheels_, {});
      ticks_ = *ticks;
      pose_ = algorithms::Compose(pose_, motion.step.mean);
      world_->CarryBase(waiting_->time, MakePlanarPose(pose_.x(), pose_.y(), pose_.z()));
    }
    return true;
  }

  void ObeyCommands() {
    const std::lock_guard lock(mutex_);
    for (const Command& command : std::exchange(commands_, {})) world_->Send(command);
  }

  // Once one image of a frame has been rendered, so is its partner, however late.
  Time ImagesFrom() {
    if (now_ >= frame_end_) images_from_ = hw::HostNow() - *start_ - kOldestImage;
    return images_from_;
  }

  bool Admit(const Sample& sample) {
    now_ = sample.time;
    const std::string_view type =
        std::visit([](const auto& data) { return data.kTypeName; }, sample.data);
    if (sample.device == real_.name) return type != GyroRate::kTypeName && !IsReal(type);
    if (devices_.FindCamera(sample.device) == nullptr) return true;
    ++images_;
    if (now_ >= frame_end_) frame_end_ = now_ + period_;
    if (type != ColourSample::kTypeName) {
      dropped_ = std::llround(ToSeconds(now_) / ToSeconds(period_)) - frames_++;
    }
    return true;
  }

  std::unique_ptr<sim::LiveSimulation> world_;
  std::unique_ptr<Rig> base_;  // Is closed first.
  BaseDevice real_;
  WheelGeometry wheels_;
  Devices devices_;

  std::optional<Time> start_;  // On the host's clock.
  std::optional<Sample> waiting_;
  std::optional<WheelTicks> ticks_;
  algorithms::PlanarPose pose_ = algorithms::PlanarPose::Zero();

  Time period_{};
  Time now_{};
  Time frame_end_{};
  Time images_from_{};
  std::int64_t frames_ = 0;
  std::atomic<std::int64_t> images_{0};
  std::atomic<std::int64_t> dropped_{0};

  std::mutex mutex_;
  std::vector<Command> commands_;
};

}  // namespace

std::unique_ptr<Rig> CloseLoop(std::unique_ptr<Rig> base,
                               std::unique_ptr<sim::LiveSimulation> world,
                               const WheelGeometry& wheels) {
  return std::make_unique<LoopRig>(std::move(base), std::move(world), wheels);
}

}  // namespace skopos::runner
