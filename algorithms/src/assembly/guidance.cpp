#include "skopos/algorithms/assembly/guidance.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace skopos::algorithms {
namespace {

std::string InstructionFor(const Connection& connection) {
  if (!connection.instruction.empty()) return connection.instruction;
  return fmt::format("join {} to {}", connection.parts[1], connection.parts[0]);
}

}  // namespace

Guidance::Guidance(Assembly assembly) : assembly_(std::move(assembly)) {}

std::vector<Guidance::Prompt> Guidance::Update(std::span<const JointState> joints) {
  const int steps = static_cast<int>(assembly_.connections.size());
  if (std::ssize(joints) != steps) throw std::invalid_argument("give each connection's state");
  std::vector<Prompt> prompts;
  while (steps_done_ < steps && joints[steps_done_].connected) {
    const int step = steps_done_++;
    prompts.push_back({Prompt::Kind::kStepDone, step, fmt::format("Step {} done", step + 1)});
    if (steps_done_ == steps) prompts.push_back({Prompt::Kind::kFinished, step, "Finished"});
  }
  if (steps_done_ < steps && last_asked_ != steps_done_) {
    last_asked_ = steps_done_;
    prompts.push_back({Prompt::Kind::kStep, steps_done_,
                       fmt::format("Step {} of {}: {}", steps_done_ + 1, steps,
                                   InstructionFor(assembly_.connections[steps_done_]))});
  }
  return prompts;
}

}  // namespace skopos::algorithms
