#include "assembly/progress.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/algorithms/assembly/sequence.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::algorithms {
namespace {

using Mistake = AssemblyProgress::Mistake;

// Joints that one movement makes are confirmed a little apart, and in any order.
constexpr std::chrono::milliseconds kAtOnce(400);

// Which of two pieces a person would move: not a fixture, and the one that has less joined to it.
int LooseEnd(const std::array<int, 2>& pair, const Situation& situation) {
  const auto weight = [&](int piece) {
    if (situation.pieces[piece].fixed_pose) return std::ssize(situation.joints) + 1;
    return std::ranges::count_if(situation.joints, [&](const Contact& joint) {
      return std::ranges::count(joint.pieces, piece) > 0;
    });
  };
  return weight(pair[0]) < weight(pair[1]) ? 0 : 1;
}

Mistake MistakeOf(Mistake::Kind kind, const Contact& contact, std::string_view fault,
                  const Situation& situation) {
  const int end = LooseEnd(contact.pieces, situation);
  const std::string& loose = situation.pieces[contact.pieces[end]].name;
  const std::string& other = situation.pieces[contact.pieces[1 - end]].name;
  return {kind, JointName(loose, other), fmt::format("{}: take {} off {}", fault, loose, other)};
}

// Two that the product joins in another way are in the wrong place. Any others are wrong parts.
Mistake Misplaced(const Contact& contact, const Product& product, const Situation& situation) {
  const auto kinds = [&](const std::array<int, 2>& pair) {
    return std::minmax({situation.pieces[pair[0]].kind, situation.pieces[pair[1]].kind});
  };
  for (int i = 0; i < std::ssize(product.structure().connections); ++i) {
    if (kinds(product.roles(i)) != kinds(contact.pieces)) continue;
    return MistakeOf(Mistake::Kind::kWrongPlace, contact, "Wrong place", situation);
  }
  return MistakeOf(Mistake::Kind::kWrongPart, contact, "Wrong part", situation);
}

// A connection that the joint should have waited for, or -1.
int FindSkipped(int joint, const Product& product, const Match& match, const Situation& situation) {
  const std::vector<Connection>& connections = product.structure().connections;
  const std::vector<std::string>& after = connections[match.connections[joint]].after;
  for (int i = 0; i < std::ssize(connections); ++i) {
    const auto& [first, second] = connections[i].parts;
    if (std::ranges::count(after, JointName(first, second)) == 0) continue;
    const auto made = std::ranges::find(match.connections, i);
    if (made == match.connections.end()) return i;
    const Time made_at = situation.joints[made - match.connections.begin()].since;
    if (made_at > situation.joints[joint].since + kAtOnce) return i;
  }
  return -1;
}

// A role that no joint has filled goes to the piece that it names, or else to one like it.
void CastTheRest(const std::vector<Piece>& pieces, std::vector<int>& players) {
  const auto is_free = [&](int piece) { return std::ranges::count(players, piece) == 0; };
  for (int role = 0; role < std::ssize(pieces); ++role) {
    if (players[role] < 0 && is_free(role)) players[role] = role;
  }
  for (int role = 0; role < std::ssize(pieces); ++role) {
    for (int piece = 0; piece < std::ssize(pieces) && players[role] < 0; ++piece) {
      if (pieces[piece].kind == pieces[role].kind && is_free(piece)) players[role] = piece;
    }
  }
}

std::optional<AssemblyProgress::Goal> GoalOf(int step, const Product& product, const Match& match,
                                             const Situation& situation) {
  const std::array pair = {match.players[product.roles(step)[0]],
                           match.players[product.roles(step)[1]]};
  const int end = LooseEnd(pair, situation);
  if (!situation.bench.parts[pair[1 - end]].camera_from_part) return std::nullopt;
  return AssemblyProgress::Goal{
      step, situation.pieces[pair[end]].name,
      product.PlaceFor(step, end, match, situation.poses, situation.bench.table)};
}

}  // namespace

AssemblyProgress ProgressOf(const Product& product, Match match, const Situation& situation) {
  const Structure& structure = product.structure();
  CastTheRest(situation.pieces, match.players);
  AssemblyProgress progress{.name = structure.name};
  for (int i = 0; i < std::ssize(structure.connections); ++i) {
    const auto [first, second] = product.roles(i);
    progress.steps.push_back({{situation.pieces[match.players[first]].name,
                               situation.pieces[match.players[second]].name}});
  }

  std::vector<bool> made(progress.steps.size());
  for (int i = 0; i < std::ssize(situation.joints); ++i) {
    const Contact& joint = situation.joints[i];
    const int step = match.connections[i];
    if (step < 0) {
      progress.mistakes.push_back(Misplaced(joint, product, situation));
    } else if (const int skipped = FindSkipped(i, product, match, situation); skipped < 0) {
      made[step] = progress.steps[step].is_made = true;
    } else if (situation.bench.time > joint.since + kAtOnce) {
      const auto& [first, second] = progress.steps[skipped].parts;
      const std::string fault = fmt::format("Wrong order, as {} and {} come first", first, second);
      progress.mistakes.push_back(MistakeOf(Mistake::Kind::kWrongOrder, joint, fault, situation));
    }
  }
  for (const Contact& misfit : situation.misfits) {
    if (situation.groups[misfit.pieces[0]] == situation.groups[misfit.pieces[1]]) continue;
    progress.mistakes.push_back(Misplaced(misfit, product, situation));
  }

  const std::vector<int> possible = PossibleSteps(structure, made);
  for (const int step : possible) progress.steps[step].is_possible = true;
  if (!possible.empty()) progress.goal = GoalOf(possible.front(), product, match, situation);
  return progress;
}

int AssemblyProgress::CountMade() const {
  return static_cast<int>(std::ranges::count(steps, true, &Step::is_made));
}

}  // namespace skopos::algorithms
