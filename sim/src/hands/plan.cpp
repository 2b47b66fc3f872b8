#include "hands/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "hands/building.hpp"
#include "names.hpp"

namespace skopos::sim {
namespace {

double UsualSeconds(Action action) {
  switch (action) {
    case Action::kJoin:
      return 1.8;
    case Action::kPick:
    case Action::kMove:
      return 1.2;
    case Action::kRelease:
      return 0.5;
    default:
      return 1;
  }
}

// Who holds what, and what is joined, as the script goes.
class Rehearsal {
 public:
  Rehearsal(const Script& script, const Knowledge& knowledge, const std::vector<Workpiece>& pieces)
      : products_(knowledge.Products()),
        pieces_(pieces),
        held_(script.hands.size(), -1),
        joints_(pieces.size()) {}

  void Play(PlannedStep& planned) {
    const Action action = planned.step.action;
    if (action == Action::kWait) return;
    const Setting& given = planned.step.given;
    int& held = held_[planned.hand];
    if (held >= 0 && (action == Action::kPick || action == Action::kRest)) {
      given.Fail(fmt::format("this hand still holds '{}'; release it first", Name(held)));
    }
    if (held < 0 && action != Action::kPick && action != Action::kRest && action != Action::kMove) {
      given.Fail("this hand holds nothing; pick a part first");
    }

    if (action == Action::kDetach) Detach(held, planned);
    if (held >= 0 && action != Action::kRelease) CheckLoose(held, given);
    if (action == Action::kJoin) Join(held, planned);
    if (action == Action::kPick) held = planned.part;
    if (action == Action::kRelease) held = -1;
  }

 private:
  const std::string& Name(int part) const { return pieces_[part].name; }

  std::vector<int> JoinedTo(int part) const {
    std::vector<int> found = {part};
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (const int next : joints_[found[i]]) {
        if (std::ranges::count(found, next) == 0) found.push_back(next);
      }
    }
    return found;
  }

  void CheckLoose(int held, const Setting& given) const {
    for (const int part : JoinedTo(held)) {
      if (pieces_[part].is_fixed)
        given.Fail(fmt::format("this would move '{}', which is fixed", Name(part)));
    }
  }

  Pose AsAssembled(int held, const PlannedStep& planned) const {
    for (const Structure& product : products_) {
      for (const Connection& connection : product.connections) {
        const auto& [first, second] = connection.parts;
        const Pose& pose = connection.first_from_second;
        if (first == Name(planned.part) && second == Name(held)) return pose;
        if (first == Name(held) && second == Name(planned.part)) return pose.inverse();
      }
    }
    planned.step.given.Fail(fmt::format("the assembly does not join '{}' and '{}'; give a 'pose'",
                                        Name(held), Name(planned.part)));
  }

  void Join(int held, PlannedStep& planned) {
    if (std::ranges::count(JoinedTo(held), planned.part) > 0) {
      planned.step.given.Near("part").Fail("this already moves with the hand");
    }
    planned.part_from_held = planned.step.pose ? *planned.step.pose : AsAssembled(held, planned);
    joints_[held].insert(planned.part);
    joints_[planned.part].insert(held);
  }

  void Detach(int held, const PlannedStep& planned) {
    if (joints_[held].erase(planned.part) == 0) {
      planned.step.given.Near("part").Fail(
          fmt::format("'{}', which the hand holds, is not joined to this", Name(held)));
    }
    joints_[planned.part].erase(held);
  }

  std::vector<Structure> products_;
  const std::vector<Workpiece>& pieces_;
  std::vector<int> held_;
  std::vector<std::set<int>> joints_;
};

std::vector<Step> SpeltOut(const Script& script, const Knowledge& knowledge, const Random& random) {
  std::vector<Step> steps;
  for (const Step& step : script.steps) {
    if (step.action == Action::kBuild) {
      std::ranges::move(StepsToBuild(step, knowledge, random.At(steps.size())),
                        std::back_inserter(steps));
    } else {
      steps.push_back(step);
    }
  }
  return steps;
}

}  // namespace

std::vector<PlannedStep> Plan(const Script& script, const Knowledge& knowledge,
                              const std::vector<Workpiece>& pieces, const Random& random) {
  Rehearsal rehearsal(script, knowledge, pieces);
  std::vector<PlannedStep> plan;
  std::set<int> busy_hands;
  Time all_done{};
  for (const Step& step : SpeltOut(script, knowledge, random.Stream("build"))) {
    PlannedStep planned = {.step = step};
    if (step.hand) {
      planned.hand = IndexOrFail(script.hands, "hand", *step.hand, step.given.Near("hand"));
    }
    if (step.part) {
      planned.part = IndexOrFail(pieces, "part", *step.part, step.given.Near("part"));
    }
    if (!step.together) busy_hands.clear();
    if (step.hand && !busy_hands.insert(planned.hand).second) {
      step.given.Near("together").Fail("a hand can do only one thing at a time");
    }
    rehearsal.Play(planned);

    const double pace = 1 + script.variation.timing * random.At(plan.size()).Uniform(-1, 1);
    planned.start = step.together && !plan.empty() ? plan.back().start : all_done;
    planned.end =
        planned.start + FromSeconds(pace * step.duration_s.value_or(UsualSeconds(step.action)));
    all_done = std::max(all_done, planned.end);
    plan.push_back(std::move(planned));
  }
  return plan;
}

}  // namespace skopos::sim
