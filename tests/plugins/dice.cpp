#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <thread>

#include "skopos/core/plugin.hpp"

// A method whose score is known in advance, and which can be made to fail in every way.
namespace {

class Dice : public skopos::Stage {
 public:
  enum class Fate { kFine, kCrash, kThrow, kExit, kWait };

  struct Options {
    double mean = 10;
    double sigma = 1;
    std::string label;
    Fate fate = Fate::kFine;

    void Declare(skopos::OptionSet& options) {
      options.Add("mean", mean, "Of the error");
      options.Add("sigma", sigma, "Of the error, from seed to seed").AtLeast(0);
      options.Add("label", label, "Changes the luck, and is the message of what is thrown");
      options.AddChoice("fate", fate,
                        {{"fine", Fate::kFine},
                         {"crash", Fate::kCrash},
                         {"throw", Fate::kThrow},
                         {"exit", Fate::kExit},
                         {"wait", Fate::kWait}},
                        "`wait` writes the file `waiting`, and waits for the file `go`");
    }
  };

  Dice(Options options, const skopos::Setup& setup)
      : options_(std::move(options)), random_(setup.random.Stream(options_.label)) {}

  void Step(skopos::Context& /*context*/) override {}

  void Finish(skopos::Context& context) override {
    if (options_.fate == Fate::kThrow) throw std::runtime_error("bad luck " + options_.label);
    if (options_.fate == Fate::kExit) std::exit(0);
    if (options_.fate == Fate::kCrash) {
      const rlimit no_core{};
      setrlimit(RLIMIT_CORE, &no_core);
      std::raise(SIGSEGV);
    }
    if (options_.fate == Fate::kWait) {
      std::ofstream("waiting") << "yes";
      while (!std::filesystem::exists("go"))
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    skopos::Warn("loaded dice");
    context.Publish(skopos::Number{random_.Normal(options_.mean, options_.sigma)}, "error");
  }

 private:
  Options options_;
  skopos::Random random_;
};

}  // namespace

SKOPOS_PLUGIN(registry) {
  registry.Add<Dice>("dice", "Draws its error by seed").Needs<skopos::WheelTicks>();
}
