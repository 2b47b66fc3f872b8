#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/algorithms/assembly/joint_state.hpp"
#include "skopos/algorithms/table/table.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/time.hpp"

namespace skopos::algorithms {

struct MonitorOptions {
  double confirm_s = 0.1;
  double release_s = 0.2;
  double release_margins = 2;
  double misfit_s = 1;
  double sharpness = 3;  // K of Hadfield (2017).

  void Declare(OptionSet& options);
};

// What a tracker makes of one frame.
struct Workbench {
  struct View {
    std::optional<Pose> camera_from_part;  // Absent if it is lost.
    bool is_hidden = false;
  };

  Time time{};
  std::vector<View> parts;  // One for each.
  std::optional<Table> table;
};

// How far one of Knowledge::Products has come. The subject is its name.
struct AssemblyProgress {
  static constexpr std::string_view kTypeName = "assembly-progress";

  struct Step {
    std::array<std::string, 2> parts;  // Parts that look alike can stand in for one another.
    bool is_made = false;
    bool is_possible = false;  // Not made, and waiting for no other.
  };

  struct Mistake {
    enum class Kind { kWrongPart, kWrongPlace, kWrongOrder };

    Kind kind = Kind::kWrongPart;
    std::string joint;  // The JointName of the two to be taken apart.
    std::string advice;

    bool operator==(const Mistake&) const = default;
  };

  struct Goal {
    int step = 0;
    std::string part;
    Pose camera_from_part = Pose::Identity();
  };

  std::string name;
  std::vector<Step> steps;  // One for each connection: the state vector.
  std::vector<Mistake> mistakes;
  std::optional<Goal> goal;  // Where the first possible step puts its loose part.

  int CountMade() const;
  bool IsFinished() const { return CountMade() == std::ssize(steps) && mistakes.empty(); }
};

// Tells from the parts' poses what is joined, and what that amounts to (Hadfield 2017, chapter 5).
class AssemblyMonitor {
 public:
  struct Report {
    std::vector<JointState> joints;
    std::vector<std::string> connected;     // The JointName of each that this frame has confirmed,
    std::vector<std::string> disconnected;  // and of each that it has shown to have come apart.
    std::vector<AssemblyProgress> products;
  };

  AssemblyMonitor(const MonitorOptions& options, const Knowledge& knowledge);
  AssemblyMonitor(AssemblyMonitor&&) noexcept;
  AssemblyMonitor& operator=(AssemblyMonitor&&) noexcept;
  ~AssemblyMonitor();

  Report Update(const Workbench& bench);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace skopos::algorithms
