// Stages through which the viewer's tests see what a run was told.
#include <cmath>
#include <filesystem>
#include <thread>

#include "skopos/core/plugin.hpp"
#include "skopos/core/samples.hpp"

namespace skopos {
namespace {

class Probe : public Stage {
 public:
  struct Options {
    double gain = 1;
    bool is_loud = false;
    std::optional<std::array<double, 4>> box;
    bool needs_box = false;
    std::optional<std::filesystem::path> gate;

    void Declare(OptionSet& options) {
      options.Add("gain", gain, "Is published as it is").Range(0, 100);
      options.Add("loud", is_loud, "Does nothing");
      options.Add("box", box, "The target");
      options.Add("needs_box", needs_box, "Refuses to start without one");
      options.Add("gate", gate, "The third frame takes until this file is there");
    }
  };

  explicit Probe(const Options& options) : options_(options) {
    if (options.needs_box && !options.box) throw InputError("there is no box");
  }

  void Step(Context& context) override {
    if (++frames_ == 3 && options_.gate) {
      std::filesystem::create_directories(options_.gate->parent_path());
      while (!std::filesystem::exists(*options_.gate)) {
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
      }
    }
    context.Publish(Number{options_.gain}, "gain");
    context.Publish(Drawing{.space = Drawing::Space::kImage,
                            .texts = {{"Καλημέρα, señor", {4, 24, 0}, {255, 255, 255}}},
                            .image = std::make_shared<ColourImage>(64, 48, Rgb{255, 0, 255})},
                    "debug");
  }

 private:
  Options options_;
  int frames_ = 0;
};

// Says when the wheels start and stop.
class Motion : public Stage {
 public:
  void Step(Context& context) override {
    const WheelTicks& ticks = context.Get<WheelTicks>();
    const bool has_moved = last_ && ticks.left != last_->left;
    last_ = ticks;
    still_ = has_moved ? 0 : still_ + 1;
    const bool is_moving = has_moved || (was_moving_ && still_ < 10);
    if (is_moving != was_moving_) context.Publish(Event{"wheels"}, is_moving ? "turn" : "stand");
    was_moving_ = is_moving;
  }

 private:
  std::optional<WheelTicks> last_;
  int still_ = 0;
  bool was_moving_ = false;
};

}  // namespace
}  // namespace skopos

SKOPOS_PLUGIN(registry) {
  registry.Add<skopos::Probe>("probe", "Publishes its options").Needs<skopos::Frame>();
  registry.Add<skopos::Motion>("motion", "Watches the wheels").Needs<skopos::WheelTicks>();
}
