#include "skopos/recording/detail/recorder.hpp"

#include <fmt/format.h>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

#include "own/run_writer.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/trace.hpp"
#include "skopos/recording/detail/new_file.hpp"
#include "timing.hpp"

namespace skopos::recording {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kEntryBytes = 4096;      // What an entry counts as, besides its image.
constexpr std::size_t kSpareBytes = 16 << 20;  // For small samples, so that images are lost first.
constexpr std::size_t kBatchBytes = 256 << 10;
constexpr std::chrono::milliseconds kFlushPeriod(400);  // About the most that kill -9 loses.

struct Entry {
  std::variant<Sample, Command, own::Withheld> content;
  own::TruthNews truth;
  std::size_t bytes = kEntryBytes;
};

std::size_t ImageBytes(const Sample& sample) {
  return std::visit(
      [](const auto& data) -> std::size_t {
        if constexpr (requires { data.image; }) return data.image->pixels().size_bytes();
        return 0;
      },
      sample.data);
}

}  // namespace

class Recorder::Work {
 public:
  Work(const Rig& rig, RecorderOptions options)
      : rig_(rig),
        options_(std::move(options)),
        is_live_(rig.is_live()),
        capacity_(options_.queue_bytes.value_or((is_live_ ? 256 : 32) * detail::kMegabyte)),
        truth_(rig.truth()) {
    CheckNewFile(options_.file, options_.overwrite);
    if (const auto* truth = dynamic_cast<const detail::WithholdingTruth*>(rig.truth())) {
      spy_.emplace(*truth, [this](own::Withheld withheld) { AddAtOnce({std::move(withheld)}); });
    }
  }

  const Truth* truth() const { return spy_ ? &*spy_ : rig_.truth(); }

  void Prepare() {
    if (!writer_) Start();
    const std::lock_guard lock(mutex_);
    ThrowFailure();
  }

  void Add(const Sample& sample) {
    if (clock_.Advance(sample) > options_.duration.value_or(Time::max())) return;
    Entry entry{sample, truth_.At(sample), kEntryBytes + ImageBytes(sample)};
    const std::size_t room = capacity_ + (entry.bytes == kEntryBytes ? kSpareBytes : 0);
    std::unique_lock lock(mutex_);
    if (!is_live_) changed_.wait(lock, [&] { return held_ < capacity_ || !is_open_; });
    if (held_ < room) return Push(std::move(entry));
    lock.unlock();
    std::ranges::move(entry.truth.events, std::back_inserter(late_events_));
    if (lost_++ == 0) {
      Warn(fmt::format("writing {} falls behind, so it will lack samples", options_.file.string()));
    }
  }

  // It never waits, as a command may be an emergency stop.
  void AddAtOnce(Entry entry) {
    const std::lock_guard lock(mutex_);
    if (held_ < capacity_ + 2 * kSpareBytes) Push(std::move(entry));
  }

  void Close() {
    try {
      Complete();
    } catch (const std::exception& error) {
      (options_.on_late_failure ? options_.on_late_failure : &Warn)(error.what());
    }
  }

  std::string Note() const {
    if (lost_ == 0) return options_.file.string();
    return fmt::format("{} lacks {} samples, as writing fell behind", options_.file.string(),
                       lost_);
  }

 private:
  void Complete() {
    if (!thread_.joinable()) return;
    {
      const std::lock_guard lock(mutex_);
      is_open_ = false;
    }
    changed_.notify_all();
    thread_.join();
    if (has_failed_) return ThrowFailure();
    std::ranges::move(truth_.NewEvents(), std::back_inserter(late_events_));
    writer_->Close(late_events_, truth_.Constants(), lost_);
    if (lost_ > 0) Warn(Note());
  }

  void Start() {
    const detail::ExportJob job{.out = options_.file,
                                .devices = options_.devices.value_or(rig_.devices()),
                                .givens = rig_.givens(),
                                .truth = rig_.truth(),
                                .scenario = options_.scenario};
    writer_.emplace(job, options_.wheels, options_.overwrite);
    const std::lock_guard lock(mutex_);
    is_open_ = true;
    thread_ = std::thread(&Work::WriteAll, this);
  }

  // With the mutex held. Small samples wake the writer only once there is a batch of them.
  void Push(Entry entry) {
    if (!is_open_) return;
    held_ += entry.bytes;
    queue_.push_back(std::move(entry));
    if (IsBatchReady()) changed_.notify_all();
  }

  bool IsBatchReady() const { return held_ >= std::min(kBatchBytes, capacity_) || !is_open_; }

  void ThrowFailure() {
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  void WriteAll() {
    try {
      for (Clock::time_point due = Clock::now() + kFlushPeriod; WriteBatch(due);) {
        if (Clock::now() < due) continue;
        writer_->Flush();
        due = Clock::now() + kFlushPeriod;
      }
    } catch (const std::exception& error) {
      const std::lock_guard lock(mutex_);
      failure_ = std::make_exception_ptr(
          std::runtime_error(fmt::format("{}; what was recorded before is kept", error.what())));
      has_failed_ = true;
      is_open_ = false;
      changed_.notify_all();
    }
  }

  // Returns false once it has written the last.
  bool WriteBatch(Clock::time_point due) {
    std::unique_lock lock(mutex_);
    changed_.wait_until(lock, due, [&] { return IsBatchReady(); });
    const bool is_last = !is_open_;
    std::deque<Entry> batch = std::exchange(queue_, {});
    lock.unlock();
    for (; !batch.empty(); batch.pop_front()) {
      SKOPOS_ZONE("record");
      const Entry& entry = batch.front();
      if (const auto* sample = std::get_if<Sample>(&entry.content)) {
        writer_->Write(*sample, entry.truth);
      } else if (const auto* command = std::get_if<Command>(&entry.content)) {
        writer_->Write(*command);
      } else {
        writer_->Write(std::get<own::Withheld>(entry.content));
      }
      const std::lock_guard relock(mutex_);
      held_ -= entry.bytes;
      if (entry.bytes > kEntryBytes || batch.size() == 1) changed_.notify_all();
    }
    return !is_last;
  }

  const Rig& rig_;
  RecorderOptions options_;
  bool is_live_;
  std::size_t capacity_;
  own::TruthFollower truth_;
  std::optional<own::WithheldSpy> spy_;
  RunClock clock_;
  std::uint64_t lost_ = 0;
  std::vector<Value> late_events_;
  std::optional<own::RunWriter> writer_;  // The thread's, while it runs.
  std::thread thread_;

  std::mutex mutex_;  // Over all below.
  std::condition_variable changed_;
  std::deque<Entry> queue_;
  std::size_t held_ = 0;  // In the queue, and in the batch that is being written.
  bool is_open_ = false;
  bool has_failed_ = false;
  std::exception_ptr failure_;  // Until it is thrown.
};

Recorder::Recorder(std::unique_ptr<Rig> rig, RecorderOptions options)
    : ForwardingRig(std::move(rig)), work_(std::make_unique<Work>(inner(), std::move(options))) {}

Recorder::~Recorder() { work_->Close(); }

std::optional<Sample> Recorder::Next() {
  work_->Prepare();
  std::optional<Sample> sample = inner().Next();
  if (sample) work_->Add(*sample);
  return sample;
}

void Recorder::Send(const Command& command) {
  inner().Send(command);
  work_->AddAtOnce({command});
}

std::map<std::string, std::string> Recorder::notes() const {
  std::map<std::string, std::string> notes = inner().notes();
  notes["recorded_to"] = work_->Note();
  return notes;
}

const Truth* Recorder::truth() const { return work_->truth(); }

}  // namespace skopos::recording
