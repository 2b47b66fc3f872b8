#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "skopos/algorithms/assembly/monitor.hpp"
#include "skopos/core/screen.hpp"

// The three applications of Hadfield (2017, section 6.2): what each says to the person building.
namespace skopos::algorithms {

struct Remark {
  std::string kind;  // Of the event.
  std::string subject;
  std::string words;
};

struct Advice {
  std::vector<Remark> remarks;  // What is new.
  Screen screen;                // How things stand.
};

// Asks for the first possible step, and confirms each that is made, in or out of its turn.
class Guidance {
 public:
  explicit Guidance(Structure structure);

  Advice Update(const AssemblyProgress& progress);

 private:
  std::string Instruction(int step, const AssemblyProgress& progress) const;

  Structure structure_;
  std::vector<bool> made_;
  int asked_ = -1;
  bool is_finished_ = false;
};

// Names the structure with the most connections made, if no other has as many.
class Guesser {
 public:
  Advice Update(std::span<const AssemblyProgress> structures);

 private:
  std::optional<std::string> guess_;  // Empty for none; absent before the first word.
  bool is_finished_ = false;
};

// Checks a row of blocks against a lesson's answer.
class Tutor {
 public:
  explicit Tutor(Lesson lesson);

  // `reversed` says of each step whether it is made, with its blocks from right to left.
  Advice Update(const AssemblyProgress& progress, const std::vector<bool>& reversed);

  bool is_right() const { return state_ == State::kRight; }

 private:
  enum class State { kNew, kWorking, kBackwards, kRight };

  bool IsBackwards(const AssemblyProgress& progress, const std::vector<bool>& reversed) const;

  Lesson lesson_;
  State state_ = State::kNew;
};

}  // namespace skopos::algorithms
