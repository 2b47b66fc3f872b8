#include "world/motion.hpp"

#include <algorithm>

#include "limits.hpp"
#include "simulation.hpp"
#include "skopos/core/error.hpp"
#include "world/sway.hpp"

namespace skopos::sim {
namespace {

Pose Aimed(const Pose& pose, const std::optional<Eigen::Vector3d>& look_at) {
  return look_at ? LookAt(pose.translation(), *look_at) : pose;
}

void DeclareAim(OptionSet& options, Pose& pose, std::optional<Eigen::Vector3d>& look_at) {
  options.Add("pose", pose, "In the world");
  options.Add("look_at", look_at, "Turns z to this point, with y down, as an upright camera has it")
      .Unit("m")
      .Range(-kMaxReachM, kMaxReachM);
  options.Check([&pose, &look_at](const Setting& given) {
    if (pose.translation().cwiseAbs().maxCoeff() > kMaxReachM) {
      given.Near("pose").Fail("this is over 10 km from the origin; positions are in metres");
    }
    if (look_at && (*look_at - pose.translation()).norm() < 1e-6) {
      given.Near("look_at").Fail("this is its own position; give a point some way off");
    }
  });
}

// A placement as a function of time.
class Path {
 public:
  Path(const Placement& placement, const Random& random) : placement_(placement) {
    if (!placement.wander) return;
    const double rate_hz = 1 / placement.wander->period_s;
    shift_.emplace(random.Stream("shift"), rate_hz / 2, rate_hz * 1.5);
    turn_.emplace(random.Stream("turn"), rate_hz / 2, rate_hz * 1.5);
  }

  Pose At(Time time) const {
    Pose pose = Planned(time);
    if (const std::optional<Wander>& wander = placement_.wander) {
      const double seconds = ToSeconds(time);
      const double fade_in = MinimumJerk(seconds, 0, wander->period_s / 2);
      pose.translation() += fade_in * wander->shift_m.cwiseProduct(shift_->At(seconds));
      pose = Aimed(pose, placement_.look_at);
      pose.rotate(RotationFromVector(fade_in * ToRadians(wander->turn_deg) * turn_->At(seconds)));
      return pose;
    }
    return Aimed(pose, placement_.look_at);
  }

  std::optional<Time> end() const {
    if (const auto& trajectory = placement_.trajectory) {
      return trajectory->poses().back().time - trajectory->poses().front().time;
    }
    if (placement_.waypoints.empty()) return std::nullopt;
    return FromSeconds(placement_.waypoints.back().time_s);
  }

 private:
  Pose Planned(Time time) const {
    if (const auto& trajectory = placement_.trajectory) {
      return placement_.pose * trajectory->Clamped(trajectory->poses().front().time + time);
    }
    const std::vector<Waypoint>& waypoints = placement_.waypoints;
    if (waypoints.empty()) return placement_.pose;
    const double seconds = ToSeconds(time);
    const auto next = std::ranges::upper_bound(waypoints, seconds, {}, &Waypoint::time_s);
    const Waypoint& from = next == waypoints.begin() ? *next : *std::prev(next);
    const Waypoint& to = next == waypoints.end() ? from : *next;
    return placement_.pose * Interpolate(Aimed(from.pose, from.look_at), Aimed(to.pose, to.look_at),
                                         MinimumJerk(seconds, from.time_s, to.time_s));
  }

  Placement placement_;
  std::optional<Sway> shift_;
  std::optional<Sway> turn_;
};

class Follower final : public Actor {
 public:
  Follower(BodyId body, Path path) : body_(body), path_(std::move(path)) {}

  void BeforeStep(World& world) override {
    world.Drive(body_, path_.At(world.time() + world.step()));
  }

  std::optional<Time> script_end() const override { return path_.end(); }

 private:
  BodyId body_;
  Path path_;
};

std::shared_ptr<const detail::Trajectory> LoadTrajectory(const std::filesystem::path& file,
                                                         const Setting& given) {
  std::shared_ptr<const detail::Trajectory> trajectory;
  try {
    trajectory = std::make_shared<const detail::Trajectory>(detail::Trajectory::Load(file));
  } catch (const InputError& error) {
    given.Fail(error.what());
  }
  if (trajectory->empty()) given.Fail(file.string() + " holds no pose");
  return trajectory;
}

}  // namespace

void Waypoint::Declare(OptionSet& options) {
  options.Add("time", time_s, "When it is here").Unit("s").Range(0, kMaxSeconds).Required();
  DeclareAim(options, pose, look_at);
}

void Wander::Declare(OptionSet& options) {
  options.Add("shift", shift_m, "Root mean square along x, y and z").Unit("m").Range(0, 100);
  options.Add("turn_deg", turn_deg, "Root mean square about each axis").Unit("deg").Range(0, 180);
  options.Add("period", period_s, "Of a typical swing").Unit("s").Range(0.1, 1000);
}

void Placement::Declare(OptionSet& options) {
  DeclareAim(options, pose, look_at);
  options.Add("waypoints", waypoints, "Poses to go through, easing in and out; within `pose`");
  options.Add("trajectory", trajectory_file, "A TUM file to follow from time 0; within `pose`");
  options.Add("wander", wander, "Smooth seeded motion, on top of the rest");
  options.Check([this](const Setting& given) {
    if (trajectory_file && !waypoints.empty()) {
      given.Near("trajectory").Fail("give waypoints or a trajectory, not both");
    }
    for (std::size_t i = 1; i < waypoints.size(); ++i) {
      if (waypoints[i].time_s > waypoints[i - 1].time_s) continue;
      given.Near("waypoints").AsList()[i].Near("time").Fail("must be later than the one before");
    }
    trajectory =
        trajectory_file ? LoadTrajectory(*trajectory_file, given.Near("trajectory")) : nullptr;
  });
}

BodyId AddPlaced(Body body, const Placement& placement, const Random& random,
                 Simulation& simulation) {
  Path path(placement, random);
  if (placement.Moves() && body.kind == Body::Kind::kFixed) body.kind = Body::Kind::kFree;
  const BodyId id = simulation.world().Add(std::move(body), path.At(Time(0)));
  if (placement.Moves()) simulation.Add(std::make_unique<Follower>(id, std::move(path)));
  return id;
}

}  // namespace skopos::sim
