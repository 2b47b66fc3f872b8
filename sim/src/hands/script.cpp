#include "hands/script.hpp"

#include <algorithm>

#include "limits.hpp"

namespace skopos::sim {
namespace {

// Each key of a step belongs to some actions, and is a mistake with the others.
void CheckKeys(const Step& step, const Setting& given) {
  const auto belongs = [&](const std::string& key, bool is_given, bool is_needed,
                           std::initializer_list<Action> actions) {
    const bool applies = std::ranges::count(actions, step.action) > 0;
    const std::string doing = "'do: " + given.Near("do").AsText() + "'";
    if (is_given && !applies) given.Near(key).Fail("this has no meaning for " + doing);
    if (!is_given && applies && is_needed) given.Fail(doing + " needs the key '" + key + "'");
  };
  using enum Action;
  belongs("hand", step.hand.has_value(), true,
          {kPick, kMove, kJoin, kDetach, kRelease, kRest, kBuild});
  belongs("part", step.part.has_value(), true, {kPick, kJoin, kDetach});
  belongs("at", step.at.has_value(), false, {kPick});
  belongs("from", step.grip != Grip::kAbove, false, {kPick});
  belongs("to", step.to.has_value(), !step.pose, {kMove});
  belongs("pose", step.pose.has_value(), false, {kMove, kJoin, kBuild});
  belongs("approach", step.approach.has_value(), false, {kJoin, kDetach, kBuild});
  belongs("structure", step.structure.has_value(), false, {kBuild});
  belongs("order", step.in_any_order, false, {kBuild});
  if (step.to && step.pose) given.Near("to").Fail("give 'to' or 'pose', not both");
  if (step.approach && step.approach->isZero(1e-9)) {
    given.Near("approach").Fail("a direction cannot be all zeros");
  }
}

}  // namespace

Eigen::Vector3d HandOptions::Shoulder() const {
  return shoulder.value_or(Eigen::Vector3d(-0.2 * handedness(), 0.6, 0.36));
}

Eigen::Vector3d HandOptions::Rest() const {
  if (rest) return *rest;
  const Eigen::Vector3d from = Shoulder();
  const Eigen::Vector3d inwards = -Eigen::Vector3d(from.x(), from.y(), 0).normalized();
  const Eigen::Vector3d outwards = handedness() * inwards.cross(Eigen::Vector3d::UnitZ());
  return from + 0.33 * inwards + 0.14 * outwards - 0.33 * Eigen::Vector3d::UnitZ();
}

void HandOptions::Declare(OptionSet& options) {
  options.AddChoice("side", is_left, {{"right", false}, {"left", true}},
                    "Which hand it is; one named `left` is a left one");
  options.Add("shoulder", shoulder, "Where the arm comes from")
      .Unit("m")
      .Range(-kMaxReachM, kMaxReachM);
  options.Add("rest", rest, "Where the fingertips start, and go to rest")
      .Unit("m")
      .Range(-kMaxReachM, kMaxReachM);
  options.Add("skin", skin, "Its colour");
  options.Add("sleeve", sleeve, "Its colour");
  options.Add("tremor", tremor_m, "Root mean square along each axis").Unit("m").Range(0, 0.05);
  options.Check([this](const Setting& given) {
    if (given.Find("side") == nullptr && name == "left") is_left = true;
  });
}

void Step::Declare(OptionSet& options) {
  options
      .AddChoice("do", action,
                 {{"wait", Action::kWait},
                  {"pick", Action::kPick},
                  {"move", Action::kMove},
                  {"join", Action::kJoin},
                  {"detach", Action::kDetach},
                  {"release", Action::kRelease},
                  {"rest", Action::kRest},
                  {"build", Action::kBuild}},
                 "What happens")
      .Required();
  options.Add("hand", hand, "Which hand does it");
  options.Add("part", part, "The one to pick, or to join the held part to or detach it from");
  options.Add("at", at, "pick: where on the part, in its frame; by default its centre")
      .Unit("m")
      .Range(-10, 10);
  options.AddChoice("from", grip, {{"above", Grip::kAbove}, {"side", Grip::kSide}},
                    "pick: palm down, or thumb up");
  options.Add("to", to, "move: where the held part's origin goes, or else the fingertips")
      .Unit("m")
      .Range(-kMaxReachM, kMaxReachM);
  options.Add("pose", pose,
              "move: the same, turned too. join: the held part in the other's frame. build: where "
              "the product's first part goes");
  options.Add("approach", approach, "join, detach: the way out, in the other part's frame")
      .Range(-1000, 1000);
  options
      .Add("duration", duration_s,
           "Before variation, and of a build for each part; each action has a usual one")
      .Unit("s")
      .Range(0, 3600);
  options.Add("structure", structure, "build: which of the assembly's; by default drawn by seed");
  options.AddChoice("order", in_any_order, {{"listed", false}, {"any", true}},
                    "build: the connections' own, or a possible one drawn by seed");
  options.Add("together", together, "Whether it begins with the step before, not after all others");
  options.Check([this](const Setting& read) {
    given = read;
    CheckKeys(*this, read);
  });
}

void Variation::Declare(OptionSet& options) {
  options.Add("timing", timing, "A step's duration is off by up to this share").Range(0, 0.9);
  options.Add("path", path, "A way bends by about this share of its length").Range(0, 1);
  options.Add("grip", grip_m, "A grip slides by up to this").Unit("m").Range(0, 0.1);
  options.Add("grip_deg", grip_deg, "A grip tilts by up to this").Unit("deg").Range(0, 45);
}

void Script::Declare(OptionSet& options) {
  options.AddNamed("hands", hands, "Each with its arm");
  options.Add("script", steps, "What the hands do, step by step");
  options.Add("variation", variation, "How the script's performance varies by seed");
}

}  // namespace skopos::sim
