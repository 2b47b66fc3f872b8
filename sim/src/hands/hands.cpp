#include "hands/hands.hpp"

#include <algorithm>

#include "hands/gesture.hpp"
#include "hands/grasp.hpp"
#include "hands/hand.hpp"
#include "hands/plan.hpp"
#include "simulation.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::sim {
namespace {

constexpr double kFingerClearanceM = 0.035;
constexpr double kPalmStandoffM = 0.05;
constexpr double kJoinStandoffM = 0.04;

const Mesh& MeshOf(const World& world, BodyId part) {
  return *world.body(part).pieces.front().shape.mesh;
}

// From the other part towards the held one, in the other's frame, unless the step says otherwise.
Eigen::Vector3d WayOut(const World& world, const Step& step, BodyId held, BodyId other,
                       const Pose& other_from_held) {
  const Eigen::Vector3d apart = other_from_held * MeshOf(world, held).Bounds().center() -
                                MeshOf(world, other).Bounds().center();
  return kJoinStandoffM * step.approach.value_or(apart).normalized();
}

class Performer final : public Actor {
 public:
  Performer(const Script& script, std::vector<PlannedStep> plan, std::vector<BodyId> parts,
            const Random& random, World& world)
      : variation_(script.variation),
        plan_(std::move(plan)),
        parts_(std::move(parts)),
        random_(random) {
    for (const HandOptions& hand : script.hands) {
      hands_.emplace_back(hand, random.Stream(hand.name), world);
    }
    // Steps that take no time at the start set the scene for the first image.
    while (next_ < plan_.size() && plan_[next_].end == Time(0)) {
      Begin(world);
      Perform(world, Time(0), [&](BodyId body, const Pose& pose) { world.Place(body, pose); });
      AfterStep(world);
    }
  }

  void BeforeStep(World& world) override {
    while (next_ < plan_.size() && plan_[next_].start <= world.time() && !IsBusy(plan_[next_])) {
      Begin(world);
    }
    Perform(world, world.time() + world.step(),
            [&](BodyId body, const Pose& pose) { world.Drive(body, pose); });
  }

  void AfterStep(World& world) override {
    std::erase_if(under_way_, [&](const UnderWay& doing) {
      if (doing.planned->end > world.time()) return false;
      Finish(*doing.planned, world);
      return true;
    });
  }

  std::optional<Time> script_end() const override {
    if (plan_.empty()) return std::nullopt;
    return std::ranges::max_element(plan_, {}, &PlannedStep::end)->end;
  }

  void ListEvents(std::vector<Value>& events) const override {
    events.insert(events.end(), events_.begin(), events_.end());
  }

 private:
  struct UnderWay {
    const PlannedStep* planned;
    Gesture gesture;
  };

  // A step that takes no time still needs a step of the physics before the next may begin.
  bool IsBusy(const PlannedStep& next) const { return !next.step.together && !under_way_.empty(); }

  void Begin(World& world) {
    Random random = random_.At(next_);
    const PlannedStep& planned = plan_[next_++];
    if (planned.step.action == Action::kWait) return;
    if (!planned.step.begins_structure.empty()) {
      events_.emplace_back(Event{"guess"}, world.time(), planned.step.begins_structure);
    }
    Hand& hand = hands_[planned.hand];
    if (planned.step.action != Action::kPick) hand.last_step = static_cast<int>(next_);
    Gesture gesture = {.start = hand.aim,
                       .detour = variation_.path *
                                 Eigen::Vector3d{random.Normal(), random.Normal(), random.Normal()},
                       .first_opening_m = hand.opening_m,
                       .last_opening_m = hand.opening_m};
    switch (planned.step.action) {
      case Action::kPick:
        BeginPick(planned, world, random, gesture);
        break;
      case Action::kJoin:
        BeginJoin(planned, world, gesture);
        break;
      case Action::kDetach:
        BeginDetach(planned, world, gesture);
        break;
      case Action::kRelease:
        BeginRelease(hand, world, gesture);
        break;
      case Action::kMove:
        gesture.anchor_from_goal = MoveGoal(planned.step, hand);
        break;
      default:
        gesture.anchor_from_goal = Relaxed(hand.options(), hand.options().Rest());
        gesture.last_opening_m = Hand::kRelaxedOpeningM;
    }
    under_way_.push_back({&planned, gesture});
  }

  void BeginPick(const PlannedStep& planned, const World& world, Random& random,
                 Gesture& gesture) const {
    const BodyId part = parts_[planned.part];
    const Mesh& mesh = MeshOf(world, part);
    const Eigen::Vector3d at = planned.step.at.value_or(mesh.Bounds().center());
    Pose relaxed =
        Relaxed(hands_[planned.hand].options(), world.pose(part) * at, planned.step.grip);
    relaxed.rotate(Eigen::AngleAxisd(ToRadians(variation_.grip_deg) * random.Uniform(-1, 1),
                                     Eigen::Vector3d::UnitY()));
    const Grasp grasp = ChooseGrasp(mesh, at, world.pose(part).inverse() * relaxed);

    gesture.anchor = part;
    gesture.anchor_from_goal =
        grasp.part_from_hand * MakePose({0, variation_.grip_m * random.Uniform(-1, 1), 0});
    gesture.standoff = kPalmStandoffM * grasp.part_from_hand.linear().col(2);
    gesture.last_opening_m = grasp.width_m;
    gesture.clearance_m = kFingerClearanceM;
    gesture.is_exact = true;
  }

  // Parts that fit may overlap a little, so the other is held steady while they are close.
  void BeginJoin(const PlannedStep& planned, World& world, Gesture& gesture) const {
    const Hand::Hold& hold = *hands_[planned.hand].hold;
    const BodyId other = parts_[planned.part];
    world.Drive(other, world.pose(other));
    gesture.anchor = other;
    gesture.anchor_from_goal = planned.part_from_held * hold.hand_from_body.inverse();
    gesture.standoff = WayOut(world, planned.step, hold.body, other, planned.part_from_held);
    gesture.is_exact = true;
  }

  void BeginDetach(const PlannedStep& planned, World& world, Gesture& gesture) {
    const BodyId held = hands_[planned.hand].hold->body;
    const BodyId other = parts_[planned.part];
    world.Separate(held, other);
    Report("disconnected", world, held, other);
    const Eigen::Vector3d out =
        WayOut(world, planned.step, held, other, world.pose(other).inverse() * world.pose(held));
    gesture.anchor_from_goal = MakePose(world.pose(other).linear() * out) * gesture.start;
    gesture.is_straight = true;
  }

  void BeginRelease(Hand& hand, World& world, Gesture& gesture) {
    ReleaseUnlessHeld(std::exchange(hand.hold, std::nullopt)->body, world);
    gesture.anchor_from_goal = gesture.start * MakePose({0, 0, kPalmStandoffM});
    gesture.last_opening_m += kFingerClearanceM;
    gesture.is_straight = true;
  }

  static Pose MoveGoal(const Step& step, const Hand& hand) {
    const Pose hand_from_moved = hand.hold ? hand.hold->hand_from_body : Pose::Identity();
    Pose goal = step.pose.value_or(hand.aim * hand_from_moved);
    if (step.to) goal.translation() = *step.to;
    return goal * hand_from_moved.inverse();
  }

  // Works out where everything is at that time, and calls `put(body, pose)` for what hands move.
  template <class Put>
  void Perform(const World& world, Time time, const Put& put) {
    for (const auto& [planned, gesture] : under_way_) {
      Hand& hand = hands_[planned->hand];
      const double share = time >= planned->end ? 1
                                                : ToSeconds(time - planned->start) /
                                                      ToSeconds(planned->end - planned->start);
      const Pose anchor = gesture.anchor ? world.pose(*gesture.anchor) : Pose::Identity();
      const Pose goal = anchor * gesture.anchor_from_goal;
      hand.aim = gesture.PoseAt(gesture.is_exact ? hand.AimFor(goal, time) : goal,
                                anchor.linear() * gesture.standoff, share);
      hand.opening_m = gesture.OpeningAt(share);
    }
    for (Hand& hand : hands_) {
      if (hand.hold) Carry(hand, world, time, put);
      hand.Show(time, put);
    }
  }

  template <class Put>
  void Carry(Hand& hand, const World& world, Time time, const Put& put) const {
    const auto& [body, hand_from_body] = *hand.hold;
    const Hand& leader = *Leader(body, world);
    const Pose led = leader.PoseAt(time) * leader.hold->hand_from_body;
    if (&leader == &hand) {
      put(body, led);
    } else {
      const Pose ours = led * world.pose(leader.hold->body).inverse() * world.pose(body);
      hand.aim = hand.AimFor(ours * hand_from_body.inverse(), time);
    }
  }

  void Finish(const PlannedStep& planned, World& world) {
    if (planned.part < 0) return;
    Hand& hand = hands_[planned.hand];
    const BodyId part = parts_[planned.part];
    if (planned.step.action == Action::kPick) {
      hand.hold = {part, hand.PoseAt(world.time()).inverse() * world.pose(part)};
    } else if (planned.step.action == Action::kJoin) {
      // The goal was a step old, so this closes the last fraction of a millimetre.
      world.Place(hand.hold->body, world.pose(part) * planned.part_from_held);
      hand.hold->hand_from_body = hand.PoseAt(world.time()).inverse() * world.pose(hand.hold->body);
      world.Join(hand.hold->body, part);
      Report("connected", world, hand.hold->body, part);
      for (const std::string& joint : planned.step.also_makes) {
        events_.emplace_back(Event{"connected"}, world.time(), joint);
      }
    } else {
      ReleaseUnlessHeld(part, world);
    }
  }

  // Null if no hand holds the body, or anything joined to it.
  const Hand* Leader(BodyId body, const World& world) const {
    const Hand* leader = nullptr;
    for (const Hand& hand : hands_) {
      if (!hand.hold || !world.MoveAsOne(hand.hold->body, body)) continue;
      if (leader == nullptr || hand.last_step > leader->last_step) leader = &hand;
    }
    return leader;
  }

  void ReleaseUnlessHeld(BodyId body, World& world) const {
    if (Leader(body, world) == nullptr) world.Release(body);
  }

  void Report(const std::string& kind, const World& world, BodyId a, BodyId b) {
    events_.emplace_back(Event{kind}, world.time(),
                         JointName(world.body(a).name, world.body(b).name));
  }

  Variation variation_;
  std::vector<PlannedStep> plan_;
  std::vector<BodyId> parts_;
  Random random_;
  std::vector<Hand> hands_;
  std::size_t next_ = 0;
  std::vector<UnderWay> under_way_;
  std::vector<Value> events_;
};

}  // namespace

void AddHands(const Script& script, const Knowledge& knowledge, const std::vector<BodyId>& parts,
              const Random& random, Simulation& simulation) {
  if (script.hands.empty() && script.steps.empty()) return;
  World& world = simulation.world();
  std::vector<Workpiece> pieces;
  pieces.reserve(parts.size());
  for (const BodyId part : parts) {
    pieces.push_back({world.body(part).name, world.body(part).kind == Body::Kind::kFixed});
  }
  std::vector<PlannedStep> plan = Plan(script, knowledge, pieces, random.Stream("timing"));
  simulation.Add(std::make_unique<Performer>(script, std::move(plan), parts, random, world));
}

}  // namespace skopos::sim
