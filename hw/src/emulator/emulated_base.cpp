#include "emulator/emulated_base.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <thread>

#include "skopos/core/error.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;
using Kind = EmulatedFault::Kind;

std::unique_ptr<Firmware> MakeFirmware(const std::string& model, BaseActions actions) {
  if (model == "kobuki") return MakeKobukiFirmware(std::move(actions));
  if (model == "create2") return MakeCreate2Firmware(std::move(actions));
  return MakeTextFirmware(std::move(actions));
}

// Where 31 or 32 bits wrap, so do 16.
BaseSenses DrawOrigin(bool wraps, Random random) {
  if (wraps) {
    return {.clock = std::chrono::milliseconds(1LL << 32) - 2s,
            .left_ticks = (1LL << 31) - 100,
            .right_ticks = (1LL << 31) - 200,
            .heading_rad = ToRadians(175)};
  }
  return {.clock = std::chrono::milliseconds(random.Below(30000)),
          .left_ticks = random.Below(30000),
          .right_ticks = random.Below(30000),
          .heading_rad = random.Uniform(-3, 3)};
}

}  // namespace

EmulatedBase::EmulatedBase(Rig& rig, const EmulatorOptions& options, std::filesystem::path port)
    : rig_(rig),
      options_(options),
      device_(rig.devices().bases.front()),
      port_(std::move(port)),
      line_(std::in_place, port_),
      firmware_(MakeFirmware(options.base_model, {[this](double left, double right) {
                                                    SetWheels(left / 1000, right / 1000);
                                                  },
                                                  [&options](const std::string& complaint) {
                                                    if (options.on_complaint)
                                                      options.on_complaint(complaint);
                                                  }})),
      random_(options.seed, "serial line"),
      origin_(DrawOrigin(options.wraps, Random(options.seed, "counters"))) {
  if (!device_.wheels || std::ranges::count(device_.samples, WheelTicks::kTypeName) == 0) {
    throw InputError(fmt::format("'{}' cannot be emulated: it has no wheel ticks", device_.name));
  }
  senses_.has_gyro = std::ranges::count(device_.samples, GyroRate::kTypeName) > 0;
}

void EmulatedBase::SetFaults(const ActiveFaults& faults) {
  faults_ = faults;
  if (faults.contains(Kind::kUnplug)) {
    line_.reset();
  } else if (!line_) {
    line_.emplace(port_);
  }
}

void EmulatedBase::SetWheels(double left_m_per_s, double right_m_per_s) {
  if (options_.on_wheels) options_.on_wheels(left_m_per_s, right_m_per_s);
  rig_.Send({Drive{(left_m_per_s + right_m_per_s) / 2,
                   (right_m_per_s - left_m_per_s) / device_.wheels->wheel_separation_m},
             device_.name});
}

void EmulatedBase::Listen(Time timeout, Time clock) {
  if (!line_) return std::this_thread::sleep_for(timeout);
  const std::string bytes = line_->Read(timeout);
  if (!bytes.empty()) Send(firmware_->Receive(bytes, SensesAt(clock)));
}

void EmulatedBase::Count(const WheelTicks& ticks, Time time) {
  if (!senses_.has_gyro && ticks_time_ && time > *ticks_time_) {
    const WheelGeometry& wheels = *device_.wheels;
    const double turn_rad = ((ticks.right - ticks_.right) * wheels.right_wheel_diameter_m -
                             (ticks.left - ticks_.left) * wheels.left_wheel_diameter_m) *
                            std::numbers::pi / (wheels.ticks_per_turn * wheels.wheel_separation_m);
    senses_.heading_rad += turn_rad;
    senses_.turn_rad_per_s = turn_rad / ToSeconds(time - *ticks_time_);
  }
  ticks_ = ticks;
  ticks_time_ = time;
}

bool EmulatedBase::Serve(const Sample& sample, Time clock) {
  if (sample.device != device_.name) return false;
  if (const auto* bump = std::get_if<Bump>(&sample.data)) senses_.bump = *bump;
  if (const auto* status = std::get_if<BaseStatus>(&sample.data)) {
    senses_.cliff = status->cliff;
    senses_.wheel_drop = status->wheel_drop;
  }
  bool is_complete = false;
  if (const auto* gyro = std::get_if<GyroRate>(&sample.data)) {
    senses_.turn_rad_per_s = gyro->rad_per_s.z();
    senses_.heading_rad +=
        gyro->rad_per_s.z() * ToSeconds(sample.time - gyro_time_.value_or(sample.time));
    gyro_time_ = sample.time;
    is_complete = std::exchange(awaits_gyro_, false);
  } else if (const auto* ticks = std::get_if<WheelTicks>(&sample.data)) {
    // A gyro that keeps time with the wheels comes just after them, and belongs in their message.
    awaits_gyro_ = gyro_time_ && gyro_time_ == ticks_time_;
    is_complete = !awaits_gyro_;
    Count(*ticks, sample.time);
  }
  if (is_complete) Send(firmware_->Cycle(SensesAt(clock)));
  return is_complete;
}

BaseSenses EmulatedBase::SensesAt(Time clock) const {
  BaseSenses senses = senses_;
  senses.clock = origin_.clock + clock;
  senses.left_ticks = origin_.left_ticks + std::llround(ticks_.left);
  senses.right_ticks = origin_.right_ticks + std::llround(ticks_.right);
  senses.heading_rad += origin_.heading_rad;
  senses.bump.centre |= faults_.contains(Kind::kBump);
  senses.cliff |= faults_.contains(Kind::kCliff);
  senses.wheel_drop |= faults_.contains(Kind::kWheelDrop);
  return senses;
}

void EmulatedBase::Send(std::string_view bytes) {
  if (!line_ || faults_.contains(Kind::kStall)) return;
  std::string sent;
  for (const char byte : bytes) {
    if (random_.Uniform() < options_.lost_share) continue;
    const bool is_hit = random_.Uniform() < options_.corrupt_share;
    sent.push_back(is_hit ? static_cast<char>(byte ^ (1 + random_.Below(255))) : byte);
  }
  line_->Write(sent);
}

}  // namespace skopos::hw
