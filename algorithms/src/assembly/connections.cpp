#include "skopos/algorithms/assembly/connections.hpp"

#include <algorithm>
#include <stdexcept>

#include "assembly/joint.hpp"

namespace skopos::algorithms {
namespace {

using Poses = std::span<const std::optional<Pose>>;

// Whether one labelling of a part suits all of these joints, which have it as their first. Two
// joints may each be right alone and wrong together, as when a row of cubes is meant to be an L.
bool HaveCommonLabelling(const std::vector<Joint>& joints, Poses poses) {
  constexpr double kMargins = 2;  // The labelling that one joint gives carries that joint's error.
  const auto suits_all = [&](const Pose& labelled) {
    return std::ranges::all_of(joints, [&](const Joint& joint) {
      return joint.ErrorWith(labelled, *poses[joint.second()]).Worst() < kMargins;
    });
  };
  return std::ranges::any_of(joints, [&](const Joint& joint) {
    return std::ranges::any_of(joint.Labellings(*poses[joint.first()], *poses[joint.second()]),
                               suits_all);
  });
}

}  // namespace

void ConnectionOptions::Declare(OptionSet& options) {
  options.Add("checks", checks, "Frames in a row within the margins that confirm a connection")
      .Range(1, 1000);
  options.Add("sharpness", sharpness, "How fast a joint's score falls beyond the margins")
      .Positive(1000);
}

struct ConnectionMonitor::State {
  ConnectionOptions options;
  std::size_t parts = 0;
  std::vector<Joint> joints;
  std::vector<JointState> states = std::vector<JointState>(joints.size());
  std::vector<int> passes = std::vector<int>(joints.size());

  // Whether a joint goes with those already made at its first part.
  bool FitsWithOthers(const Joint& joint, Poses poses) const {
    std::vector<Joint> together = {joint};
    for (std::size_t i = 0; i < joints.size(); ++i) {
      const Joint& made = joints[i];
      if (!states[i].connected || !poses[made.first()] || !poses[made.second()]) continue;
      if (made.first() == joint.first()) together.push_back(made);
      if (made.second() == joint.first()) together.push_back(made.Reversed());
    }
    return together.size() == 1 || HaveCommonLabelling(together, poses);
  }

  bool Passes(const Joint& joint, Poses poses) const {
    return joint.LeastError(*poses[joint.first()], *poses[joint.second()]).Worst() < 1 &&
           FitsWithOthers(joint, poses) && FitsWithOthers(joint.Reversed(), poses);
  }
};

ConnectionMonitor::ConnectionMonitor(const ConnectionOptions& options, const Knowledge& knowledge)
    : state_(std::make_unique<State>(State{options, knowledge.parts.size(), JointsOf(knowledge)})) {
  for (std::size_t i = 0; i < state_->states.size(); ++i) {
    state_->states[i].parts = knowledge.assembly.connections[i].parts;
  }
}
ConnectionMonitor::ConnectionMonitor(ConnectionMonitor&&) noexcept = default;
ConnectionMonitor& ConnectionMonitor::operator=(ConnectionMonitor&&) noexcept = default;
ConnectionMonitor::~ConnectionMonitor() = default;

std::vector<int> ConnectionMonitor::Update(Poses poses) {
  if (poses.size() != state_->parts) throw std::invalid_argument("give one entry for each part");
  std::vector<int> confirmed;
  for (int i = 0; i < std::ssize(state_->joints); ++i) {
    const Joint& joint = state_->joints[i];
    JointState& joint_state = state_->states[i];
    const std::optional<Pose>& first = poses[joint.first()];
    const std::optional<Pose>& second = poses[joint.second()];
    joint_state.score =
        first && second ? joint.Score(*first, *second, state_->options.sharpness) : 0;
    if (first && second) joint_state.first_from_second = joint.NearestJoined(*first, *second);
    if (joint_state.connected) continue;
    int& passes = state_->passes[i];
    passes = first && second && state_->Passes(joint, poses) ? passes + 1 : 0;
    joint_state.connected = passes >= state_->options.checks;
    if (joint_state.connected) confirmed.push_back(i);
  }
  return confirmed;
}

const std::vector<JointState>& ConnectionMonitor::states() const { return state_->states; }

}  // namespace skopos::algorithms
