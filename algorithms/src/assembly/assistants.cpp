#include "assembly/assistants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::algorithms {
namespace {

std::string NameOf(const AssemblyProgress::Step& step) {
  return JointName(step.parts[0], step.parts[1]);
}

// A mistake matters more than anything else that the screen has to say.
void ShowMistake(const AssemblyProgress& progress, Screen& screen) {
  if (progress.mistakes.empty()) return;
  screen.message = progress.mistakes.back().advice;
  screen.mood = Screen::Mood::kBad;
}

}  // namespace

Guidance::Guidance(Structure structure)
    : structure_(std::move(structure)), made_(structure_.connections.size()) {}

std::string Guidance::Instruction(int step, const AssemblyProgress& progress) const {
  const std::string& own = structure_.connections[step].instruction;
  const auto& [first, second] = progress.steps[step].parts;
  return own.empty() ? fmt::format("Join {} to {}", second, first) : own;
}

Advice Guidance::Update(const AssemblyProgress& progress) {
  const std::vector<AssemblyProgress::Step>& steps = progress.steps;
  Advice advice;
  for (int i = 0; i < std::ssize(steps); ++i) {
    advice.screen.items.push_back({Instruction(i, progress), steps[i].is_made});
    if (made_[i] == steps[i].is_made) continue;
    made_[i] = steps[i].is_made;
    advice.remarks.push_back({made_[i] ? "step-done" : "step-undone", NameOf(steps[i]),
                              fmt::format("Step {} {}", i + 1, made_[i] ? "done" : "is undone")});
  }

  const auto next = std::ranges::find(steps, true, &AssemblyProgress::Step::is_possible);
  const int step = next == steps.end() ? -1 : static_cast<int>(next - steps.begin());
  if (step >= 0) {
    advice.screen.title = fmt::format("Step {} of {}", step + 1, steps.size());
    advice.screen.message = Instruction(step, progress);
    if (step != asked_) {
      advice.remarks.push_back(
          {"step", NameOf(*next), advice.screen.title + ": " + advice.screen.message});
    }
  } else if (progress.IsFinished()) {
    advice.screen.title = "Finished";
    advice.screen.mood = Screen::Mood::kGood;
    if (!is_finished_) advice.remarks.push_back({"finished", progress.name, "Finished"});
  } else {
    advice.screen.title = "Nearly there";
  }
  asked_ = step;
  is_finished_ = progress.IsFinished();
  ShowMistake(progress, advice.screen);
  return advice;
}

Advice Guesser::Update(std::span<const AssemblyProgress> structures) {
  const int most =
      std::ranges::max_element(structures, {}, &AssemblyProgress::CountMade)->CountMade();
  Advice advice{.screen = {.title = "Build any of these"}};
  std::vector<const AssemblyProgress*> leaders;
  for (const AssemblyProgress& structure : structures) {
    if (most > 0 && structure.CountMade() == most) leaders.push_back(&structure);
    advice.screen.items.push_back(
        {fmt::format("{}: {} of {}", structure.name, structure.CountMade(), structure.steps.size()),
         structure.IsFinished()});
  }
  const AssemblyProgress* leader = leaders.size() == 1 ? leaders.front() : nullptr;

  const std::string guess = leader != nullptr ? leader->name : "";
  advice.screen.message = guess.empty() ? "I cannot tell yet" : "You are building the " + guess;
  if (std::exchange(guess_, guess) != guess) {
    advice.remarks.push_back({guess.empty() ? "undecided" : "guess", guess, advice.screen.message});
  }
  const bool was_finished = std::exchange(is_finished_, leader != nullptr && leader->IsFinished());
  if (is_finished_) {
    advice.screen.message = "You have built the " + guess;
    advice.screen.mood = Screen::Mood::kGood;
    if (!was_finished) advice.remarks.push_back({"finished", guess, advice.screen.message});
  }
  if (!leaders.empty()) ShowMistake(leader != nullptr ? *leader : *leaders.front(), advice.screen);
  return advice;
}

Tutor::Tutor(Lesson lesson) : lesson_(std::move(lesson)) {}

// Some answers, and some pairs of words within one, read the same both ways.
bool Tutor::IsBackwards(const AssemblyProgress& progress, const std::vector<bool>& reversed) const {
  const std::vector<std::string>& answer = lesson_.answer;
  for (std::size_t i = 0; i < reversed.size(); ++i) {
    if (!reversed[i]) continue;
    std::vector<std::string> read = {answer[i + 1], answer[i]};
    if (progress.IsFinished()) read.assign(answer.rbegin(), answer.rend());
    if (std::ranges::search(answer, read).empty()) return true;
  }
  return false;
}

Advice Tutor::Update(const AssemblyProgress& progress, const std::vector<bool>& reversed) {
  const bool is_backwards = IsBackwards(progress, reversed);
  const State before = state_;
  state_ = progress.IsFinished() ? State::kRight : State::kWorking;
  if (is_backwards) state_ = State::kBackwards;

  Advice advice{
      .screen = {.title = lesson_.prompt, .message = "Line up the words that translate it"}};
  for (std::size_t i = 0; i < progress.steps.size(); ++i) {
    if (!progress.steps[i].is_made || is_backwards) continue;
    advice.screen.items.push_back({lesson_.answer[i] + " " + lesson_.answer[i + 1], true});
  }
  if (before == State::kNew)
    advice.remarks.push_back({"sentence", "", "Translate: " + lesson_.prompt});
  if (state_ == State::kRight) {
    advice.screen.message = "Right: " + detail::Join(lesson_.answer, " ");
    advice.screen.mood = Screen::Mood::kGood;
    if (before != state_)
      advice.remarks.push_back({"finished", progress.name, advice.screen.message});
  } else if (state_ == State::kBackwards) {
    advice.screen.message = "The words must read from your left to your right";
    advice.screen.mood = Screen::Mood::kBad;
    if (before != state_)
      advice.remarks.push_back({"backwards", progress.name, advice.screen.message});
  }
  ShowMistake(progress, advice.screen);
  return advice;
}

}  // namespace skopos::algorithms
