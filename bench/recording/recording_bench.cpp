#include <benchmark/benchmark.h>
#include <malloc.h>
#include <unistd.h>

#include "skopos/core/random.hpp"
#include "skopos/recording/detail/recorder.hpp"
#include "skopos/recording/recording.hpp"

namespace skopos::recording {
namespace {

constexpr int kRateHz = 30;
constexpr int kDistinctFrames = 4;  // More than a chunk holds, so that packing finds no repeats.

// Shaded stripes with a sensor's noise, and depth as Kinect codes or as metres.
std::vector<Sample> MakeFrames(bool in_metres) {
  Random random(1, "frames");
  std::vector<Sample> samples;
  for (int frame = 0; frame < kDistinctFrames; ++frame) {
    ColourImage colour(640, 480);
    KinectCodeImage codes(640, 480);
    for (int y = 0; y < 480; ++y) {
      for (int x = 0; x < 640; ++x) {
        const auto noisy = [&](int level) {
          return static_cast<std::uint8_t>(random.Normal(level, 3));
        };
        colour(x, y) = {noisy(40 + x / 4), noisy(60 + y / 4), noisy(30 + 20 * ((x + y) / 40 % 8))};
        codes(x, y) = static_cast<std::uint16_t>(random.Normal(900 - y * 0.5, 0.6));
      }
    }
    samples.push_back({{}, "camera", ColourSample{std::make_shared<const ColourImage>(colour)}});
    samples.push_back(
        {{}, "camera", KinectDepthSample{std::make_shared<const KinectCodeImage>(codes)}});
    if (in_metres) {
      samples.back().data =
          DepthSample{std::make_shared<const DepthImage>(KinectCodeModel().ToMetres(codes))};
    }
  }
  return samples;
}

class LoopRig final : public Rig {
 public:
  LoopRig(std::vector<Sample> loop, int seconds)
      : loop_(std::move(loop)), count_(2 * kRateHz * seconds) {}

  const Devices& devices() const override { return devices_; }

  std::optional<Sample> Next() override {
    if (next_ == count_) return std::nullopt;
    Sample sample = loop_[next_ % loop_.size()];
    sample.time = Time(std::chrono::seconds(next_++ / 2)) / kRateHz;
    return sample;
  }

 private:
  Devices devices_{{CameraDevice()}};
  std::vector<Sample> loop_;
  int count_;
  int next_ = 0;
};

struct ScratchFile {
  std::filesystem::path path =
      std::filesystem::temp_directory_path() / fmt::format("skopos-bench-{}.mcap", getpid());

  ~ScratchFile() { unlink(path.c_str()); }

  void Record(const std::vector<Sample>& loop, int seconds) const {
    Recorder recorder(std::make_unique<LoopRig>(loop, seconds), {.file = path, .overwrite = true});
    while (recorder.Next()) {
    }
  }
};

// `times_30_hz` is a second of frames over the processor time of all threads that it takes.
void RecordFrames(benchmark::State& state, bool in_metres) {
  constexpr int kSeconds = 2;
  const std::vector<Sample> loop = MakeFrames(in_metres);
  const ScratchFile file;
  while (state.KeepRunning()) file.Record(loop, kSeconds);
  state.counters["times_30_hz"] = {kSeconds, benchmark::Counter::kIsIterationInvariantRate};
  state.counters["MB_per_s"] = static_cast<double>(file_size(file.path)) / 1e6 / kSeconds;
}

// The most that the heap holds while the file plays.
double PeakMb(const std::filesystem::path& file) {
  const auto in_use = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
  const double before = in_use();
  double peak = 0;
  for (const std::unique_ptr<Rig> rig = Open(file); rig->Next();) peak = std::max(peak, in_use());
  return (peak - before) / 1e6;
}

void ReplayFrames(benchmark::State& state) {
  constexpr int kSeconds = 10;
  const std::vector<Sample> loop = MakeFrames(false);
  const ScratchFile file;
  file.Record(loop, kSeconds / 10);
  const double brief_mb = PeakMb(file.path);
  file.Record(loop, kSeconds);
  double long_mb = 0;
  while (state.KeepRunning()) long_mb = PeakMb(file.path);
  state.counters["times_30_hz"] = {kSeconds, benchmark::Counter::kIsIterationInvariantRate};
  state.counters["peak_MB"] = long_mb;
  state.counters["memory_over_a_tenth_as_long"] = long_mb / brief_mb;
}

BENCHMARK_CAPTURE(RecordFrames, codes, false)
    ->Name("record/codes")
    ->MeasureProcessCPUTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(RecordFrames, metres, true)
    ->Name("record/metres")
    ->MeasureProcessCPUTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK(ReplayFrames)->Name("replay/codes")->Iterations(1)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace skopos::recording
