#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sched.h>

#include <fstream>
#include <numeric>

#include "compare/comparison.hpp"
#include "experiments/results_file.hpp"
#include "skopos/core/detail/child_process.hpp"
#include "skopos/core/detail/descriptor.hpp"
#include "skopos/core/random.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

struct Cost {
  double seconds = 0;
  double peak_mb = 0;  // Of the sweep's own process.
};

double PeakMegabytes(pid_t process) {
  std::ifstream status(fmt::format("/proc/{}/status", process));
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return kilobytes / 1024;
}

// Runs the built program on the start of the dead-reckoning scenario, in a folder of its own.
class Experiment {
 public:
  explicit Experiment(double duration_s) : duration_s_(duration_s) {}
  Experiment(const Experiment&) = delete;
  Experiment& operator=(const Experiment&) = delete;
  ~Experiment() { fs::remove_all(folder_); }

  const fs::path& folder() const { return folder_; }

  Cost Sweep(std::int64_t runs) const {
    return Measure("sweep", fmt::format("--seeds=1..{}", runs));
  }
  Cost RunOnce() const { return Measure("run", "--no-report"); }

 private:
  Cost Measure(const std::string& command, const std::string& flag) const {
    fs::remove_all(folder_);
    const detail::Descriptor null(open("/dev/null", O_WRONLY | O_CLOEXEC), "/dev/null");
    const auto start = std::chrono::steady_clock::now();
    detail::ChildProcess process(
        {.arguments = {ProgramPath().replace_filename("skopos"), command, "dead-reckoning", flag,
                       "--duration", fmt::to_string(duration_s_), "--set", "expect=null", "--out",
                       folder_},
         .descriptors = {{1, null.get()}}});
    Cost cost;
    while (command == "sweep" && !process.WaitFor(std::chrono::milliseconds(10))) {
      if (const double peak_mb = PeakMegabytes(process.id()); peak_mb > 0) cost.peak_mb = peak_mb;
    }
    const detail::ChildProcess::Ending ending = process.Wait();
    if (ending.status != 0 || ending.signal != 0)
      throw std::runtime_error("skopos " + ending.InWords());
    cost.seconds = ToSeconds(std::chrono::steady_clock::now() - start);
    return cost;
  }

  double duration_s_;
  fs::path folder_ = fs::temp_directory_path() / fmt::format("skopos-sweep-bench-{}", getpid());
};

// While it lives, what this thread starts has only so many cores.
class CoreLimit {
 public:
  explicit CoreLimit(int count) {
    sched_getaffinity(0, sizeof(all_), &all_);
    cpu_set_t some{};
    for (int core = 0; core < CPU_SETSIZE && CPU_COUNT(&some) < count; ++core) {
      if (CPU_ISSET(core, &all_)) CPU_SET(core, &some);
    }
    sched_setaffinity(0, sizeof(some), &some);
  }
  CoreLimit(const CoreLimit&) = delete;
  CoreLimit& operator=(const CoreLimit&) = delete;
  ~CoreLimit() { sched_setaffinity(0, sizeof(all_), &all_); }

 private:
  cpu_set_t all_{};
};

// Whole sweeps on one core and on two, in turns, with their checks and reports.
void SweepCores(benchmark::State& state) {
  constexpr int kRuns = 80;
  const Experiment experiment(40);
  std::array<double, 3> seconds{};
  while (state.KeepRunning()) {
    for (const int cores : {1, 2, 2, 1}) {
      const CoreLimit limit(cores);
      seconds[cores] += experiment.Sweep(kRuns).seconds;
    }
  }
  state.counters["runs_per_s_on_one"] = 2 * kRuns / seconds[1];
  state.counters["two_cores_over_one"] = seconds[1] / seconds[2];
}

// Tiny runs on one core, beside a loop that starts the program for each.
void SweepStartUp(benchmark::State& state) {
  constexpr int kRuns = 100;
  const Experiment experiment(0.1);
  const CoreLimit limit(1);
  double swept_s = 0;
  double looped_s = 0;
  while (state.KeepRunning()) {
    swept_s = experiment.Sweep(kRuns).seconds;
    for (int run = 0; run < kRuns; ++run) looped_s += experiment.RunOnce().seconds;
  }
  state.counters["ms_per_run"] = 1e3 * swept_s / kRuns;
  state.counters["times_a_loop"] = looped_s / swept_s;
}

// Many tiny runs beside 100. The ratios are of the cost for each run.
void SweepSize(benchmark::State& state) {
  const Experiment experiment(0.1);
  const auto runs = static_cast<double>(state.range());
  while (state.KeepRunning()) {
    Cost small;
    for (int i = 0; i < 5; ++i) {
      const Cost cost = experiment.Sweep(100);
      small = {small.seconds + cost.seconds / 5, cost.peak_mb};
    }
    const Cost large = experiment.Sweep(state.range());
    double bytes = 0;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(experiment.folder()))
      bytes += entry.is_regular_file() ? static_cast<double>(entry.file_size()) : 0;
    state.counters["ms_per_run"] = 1e3 * large.seconds / runs;
    state.counters["time_ratio"] = large.seconds / runs / (small.seconds / 100);
    state.counters["peak_mb"] = large.peak_mb;
    state.counters["peak_mb_of_100"] = small.peak_mb;
    state.counters["disk_kb_per_run"] = bytes / 1024 / runs;
  }
}

// How often, in per cent, two sweeps of one method on different seeds are called different at the
// 5 % level. Each trial takes both from one large sweep.
void CompareFalseAlarms(benchmark::State& state) {
  constexpr int kTrials = 2000;
  const Experiment experiment(8);
  experiment.Sweep(1000);
  const Grouping all = Group({{"all", LoadResults(experiment.folder() / "results.csv")}}, {});
  std::vector<std::size_t> rows(all.table.rows.size());
  std::iota(rows.begin(), rows.end(), 0);
  Random random(1, "false alarms");
  const auto rate = [&](int before, int after, const CompareRequest& request) {
    int alarms = 0;
    for (int trial = 0; trial < kTrials; ++trial) {
      Grouping two = {
          all.table, {"a", "b"}, all.sequences, {{Grouping::Runs()}, {Grouping::Runs()}}};
      for (int i = 0; i < before + after; ++i) {
        std::swap(rows[i], rows[i + random.Below(static_cast<int>(rows.size()) - i)]);
        two.runs[i < before ? 0 : 1].at(0)[all.table.rows[rows[i]].seed] = rows[i];
      }
      const auto is_alarm = [](Verdict verdict) { return verdict > Verdict::kNoise; };
      if (Weigh(std::move(two), request).Count(is_alarm) > 0) ++alarms;
    }
    return 100.0 * alarms / kTrials;
  };
  while (state.KeepRunning()) {
    state.counters["5_and_5"] = rate(5, 5, {});
    state.counters["20_and_20"] = rate(20, 20, {});
    state.counters["50_and_10"] = rate(50, 10, {});
    state.counters["20_and_20_one_metric"] = rate(20, 20, {.metrics = {"robot.end_error_m"}});
  }
}

BENCHMARK(SweepCores)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(SweepStartUp)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(SweepSize)->Arg(300)->Arg(10'000)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(CompareFalseAlarms)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace skopos::runner
