#include <benchmark/benchmark.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "../../tests/hw/fake_rig.hpp"
#include "helper_files.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/hw/detail/emulator.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

double CpuSeconds(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

double ResidentMb() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

// An emulated Kinect, and a base if wanted, each served by a thread and opened by its driver.
class Bench {
 public:
  explicit Bench(bool has_base)
      : camera_server_(kinect_, {.wraps = true}),
        base_server_(base_, {.corrupt_share = 0.001, .wraps = true}) {
    setenv("SKOPOS_KINECT", camera_server_.environment().at("SKOPOS_KINECT").c_str(), 1);
    Wanted wanted{WantedCamera()};
    wanted.options.camera.library = HelperFolder() / "emulator/libfreenect.so.0.5";
    wanted.options.base.port = base_server_.port();
    camera_thread_ = Serve(camera_server_);
    if (has_base) {
      wanted.base.emplace();
      base_thread_ = Serve(base_server_);
    }
    rig_ = OpenHardware(wanted);
    frames_.emplace(rig_->devices());
  }

  Rig& rig() { return *rig_; }

  Frame NextFrame() {
    while (true) {
      const std::optional<Sample> sample = rig_->Next();
      std::vector<Frame> frames = sample ? frames_->Add(*sample) : std::vector<Frame>();
      if (!frames.empty()) return std::move(frames.back());
    }
  }

  // Of every thread but the camera's emulator.
  double CpuS() {
    clockid_t emulator{};
    pthread_getcpuclockid(camera_thread_.native_handle(), &emulator);
    return CpuSeconds(CLOCK_PROCESS_CPUTIME_ID) - CpuSeconds(emulator);
  }

 private:
  static std::jthread Serve(Emulator& emulator) {
    return std::jthread([&emulator](const std::stop_token& stop) {
      while (!stop.stop_requested()) emulator.Step();
    });
  }

  test::FakeKinect kinect_;
  test::FakeBase base_{"kobuki"};
  Emulator camera_server_;
  Emulator base_server_;
  std::jthread camera_thread_;
  std::jthread base_thread_;
  std::unique_ptr<Rig> rig_;
  std::optional<FrameAssembler> frames_;
};

// The time is the processor's, for a frame's way from libfreenect to the stages: both images
// through the driver and the queue, then conversion, registration and pairing.
void KinectFrame(benchmark::State& state) {
  Bench bench(/*has_base=*/false);
  for (int i = 0; i < 10; ++i) bench.NextFrame();
  const double start_s = bench.CpuS();
  while (state.KeepRunning()) {
    const double before_s = bench.CpuS();
    benchmark::DoNotOptimize(bench.NextFrame());
    state.SetIterationTime(bench.CpuS() - before_s);
  }
  state.counters["share_of_3_ms"] =
      (bench.CpuS() - start_s) / static_cast<double>(state.iterations()) / 0.003;
}

// A pipeline that takes 100 ms a frame drives a base in circles. Each figure compares the last
// fifth of the run with the second. It lasts 10 s, or as many seconds as SKOPOS_SOAK says.
void HardwareSoak(benchmark::State& state) {
  const char* given = std::getenv("SKOPOS_SOAK");
  const Time fifth =
      FromSeconds((given != nullptr ? std::max(std::strtod(given, nullptr), 5.0) : 10) / 5);
  Bench bench(/*has_base=*/true);
  bench.rig().Send({Drive{0.3, 0.5}});
  std::array<double, 5> latency_ms{};
  std::array<double, 5> memory_mb{};
  while (state.KeepRunning()) {
    for (std::size_t part = 0; part < latency_ms.size(); ++part) {
      std::vector<double> ages_ms;
      for (const Time end = HostNow() + fifth; HostNow() < end;) {
        const Time taken = bench.NextFrame().time;
        ages_ms.push_back(1e3 * ToSeconds(HostNow() - taken));
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
      }
      std::ranges::sort(ages_ms);
      latency_ms[part] = ages_ms[ages_ms.size() / 2];
      memory_mb[part] = ResidentMb();
    }
  }
  state.counters["latency_early_ms"] = latency_ms[1];
  state.counters["latency_late_ms"] = latency_ms[4];
  state.counters["memory_early_mb"] = memory_mb[1];
  state.counters["memory_late_mb"] = memory_mb[4];
  state.counters["dropped"] = static_cast<double>(bench.rig().health().front().dropped);
}

BENCHMARK(KinectFrame)->UseManualTime()->Iterations(150)->Unit(benchmark::kMillisecond);
BENCHMARK(HardwareSoak)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace skopos::hw
