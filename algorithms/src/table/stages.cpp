#include "table/stages.hpp"

#include "skopos/algorithms/table/table.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::algorithms {
namespace {

class TableStage : public Stage {
 public:
  struct Options {
    TableOptions table;
    std::optional<double> interval_s;

    void Declare(OptionSet& options) {
      table.Declare(options);
      options.Add("interval", interval_s, "For a camera that moves: look again this often")
          .Unit("s")
          .Range(0, 1e6);
    }
  };

  explicit TableStage(const Options& options) : options_(options) {}

  void Step(Context& context) override {
    if (!IsDue(context.now())) return;
    last_look_ = context.now();
    const Frame& frame = context.Get<Frame>();
    if (const auto table = FindTable(options_.table, *frame.depth, *frame.intrinsics)) {
      context.Publish(*table);
      is_found_ = true;
    }
  }

  bool Retune() override {
    last_look_.reset();
    return true;
  }

  void Finish(Context& /*context*/) override {
    if (last_look_ && !is_found_) Warn("table: no frame showed a large enough flat surface");
  }

 private:
  bool IsDue(Time now) const {
    constexpr double kRetryS = 0.5;
    if (!last_look_) return true;
    if (is_found_ && !options_.interval_s) return false;
    return ToSeconds(now - *last_look_) >= options_.interval_s.value_or(kRetryS);
  }

  const Options& options_;
  std::optional<Time> last_look_;
  bool is_found_ = false;
};

}  // namespace

void RegisterTableStages(Registry& registry) {
  registry.Add<TableStage>("table", "Finds the plane of the table top in the depth image")
      .NeedsDepth()
      .Provides<Table>();
}

}  // namespace skopos::algorithms
