#include "session/helm.hpp"

namespace skopos::runner {
namespace {

// A window that hangs cannot report that a key was released.
constexpr std::chrono::milliseconds kDriveLease(500);

bool Moves(const Drive& drive) { return drive.forward_m_per_s != 0 || drive.turn_rad_per_s != 0; }

}  // namespace

Helm::Helm(Rig& rig) : rig_(rig), is_live_(rig.is_live()) {
  for (const BaseDevice& base : rig.devices().bases) wanted_by_stages_[base.name];
}

bool Helm::IsTaken(const std::string& base) const {
  return steering_.halted || steering_.drives.contains(base);
}

void Helm::Send(const Command& command) {
  const std::lock_guard lock(mutex_);
  const auto* drive = std::get_if<Drive>(&command.action);
  if (drive != nullptr && !wanted_by_stages_.empty()) {
    const auto base = wanted_by_stages_.find(
        command.device.empty() ? rig_.devices().bases.front().name : command.device);
    if (base != wanted_by_stages_.end()) {
      base->second = *drive;
      if (IsTaken(base->first)) return;
    }
  }
  if (!is_closed_) rig_.Send(command);
}

void Helm::Steer(const Steering& steering) {
  const std::lock_guard lock(mutex_);
  is_taken_ = steering.halted || !steering.drives.empty();
  if (is_taken_) was_steered_ = true;
  steering_ = steering;
  steered_at_ = std::chrono::steady_clock::now();
  is_due_ = true;
  if (is_live_) Apply();
}

void Helm::Update() {
  if (!was_steered_) return;
  const std::lock_guard lock(mutex_);
  if (is_live_ && std::chrono::steady_clock::now() - steered_at_ > kDriveLease) {
    for (auto& [base, drive] : steering_.drives) {
      is_due_ = is_due_ || Moves(drive);
      drive = {};
    }
  }
  if (is_due_) Apply();
}

void Helm::Apply() {
  is_due_ = false;
  if (is_closed_) return;
  for (const auto& [base, wanted] : wanted_by_stages_) {
    if (IsTaken(base)) {
      const Drive drive = steering_.halted ? Drive{} : steering_.drives.at(base);
      const auto last = imposed_.find(base);
      if (Moves(drive) || last == imposed_.end() || Moves(last->second)) rig_.Send({drive, base});
      imposed_[base] = drive;
    } else if (imposed_.erase(base) > 0) {
      rig_.Send({wanted, base});
    }
  }
}

void Helm::Close() {
  const std::lock_guard lock(mutex_);
  is_closed_ = true;
  for (const BaseDevice& base : rig_.devices().bases) rig_.Send({Drive{}, base.name});
}

}  // namespace skopos::runner
