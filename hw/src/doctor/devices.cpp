#include <algorithm>
#include <fstream>

#include "base/models.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/core/error.hpp"
#include "skopos/hw/detail/doctor.hpp"

namespace skopos::hw {
namespace {

namespace fs = std::filesystem;
using Grade = Finding::Grade;

constexpr Time kListening = std::chrono::seconds(2);
constexpr double kLeastRateShare = 0.8;
constexpr double kMostCorruptShare = 0.02;
constexpr double kLeastDepthShare = 0.2;

// What a device sends while it is left alone.
struct Hearing {
  Devices devices;
  DeviceHealth health;
  std::map<std::string, std::string> notes;
  std::vector<std::string> warnings;
  std::map<std::string_view, int> counts;  // By type, like the next.
  std::map<std::string_view, Sample> last;

  double RateOf(std::string_view type) const {
    const auto count = counts.find(type);
    return count == counts.end()
               ? 0
               : static_cast<double>(count->second + health.dropped) / ToSeconds(kListening);
  }

  template <class T>
  const T* Last() const {
    const auto sample = last.find(T::kTypeName);
    return sample == last.end() ? nullptr : &std::get<T>(sample->second.data);
  }
};

// Our messages are "what is wrong; what to do".
Finding FindingOf(Grade grade, std::string subject, const std::string& message) {
  const std::size_t cut = message.find("; ");
  return {grade, std::move(subject), message.substr(0, cut),
          cut == std::string::npos ? "" : message.substr(cut + 2)};
}

Hearing Listen(const Wanted& wanted) {
  Hearing hearing;
  const detail::WarningScope scope(
      [&](std::string_view warning) { hearing.warnings.emplace_back(warning); });
  const std::unique_ptr<Rig> rig = OpenHardware(wanted);
  for (const Time end = HostNow() + kListening; HostNow() < end;) {
    if (std::optional<Sample> sample = rig->Next()) {
      const std::string_view type =
          std::visit([](const auto& data) { return data.kTypeName; }, sample->data);
      ++hearing.counts[type];
      hearing.last.insert_or_assign(type, *std::move(sample));
    } else if (rig->progress() >= 1) {
      break;
    }
  }
  hearing.devices = rig->devices();
  hearing.health = rig->health().front();
  hearing.notes = rig->notes();
  return hearing;
}

// Absent, with a finding, if the device does not open.
std::optional<Hearing> TryListening(const Wanted& wanted, const char* subject,
                                    std::vector<Finding>& findings) {
  try {
    return Listen(wanted);
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    findings.push_back(FindingOf(Grade::kProblem, subject, error.what()));
    return std::nullopt;
  }
}

Finding Judge(bool is_fine, std::string subject, std::string fact, const char* cure) {
  return {is_fine ? Grade::kFine : Grade::kProblem, std::move(subject), std::move(fact),
          is_fine ? "" : cure};
}

void JudgeCamera(Hearing& hearing, std::vector<Finding>& findings) {
  const CameraDevice& camera = hearing.devices.cameras.front();
  findings.push_back({Grade::kFine, "camera",
                      fmt::format("opens through {}", hearing.notes.contains("libfreenect")
                                                          ? hearing.notes["libfreenect"]
                                                          : hearing.notes["camera"])});
  findings.push_back({Grade::kFine, "calibration", hearing.notes["calibration"]});
  const auto judge_rate = [&](const char* stream, double rate_hz) {
    findings.push_back(
        Judge(rate_hz >= kLeastRateShare * camera.rate_hz, fmt::format("{} rate", stream),
              fmt::format("{:.0f} images a second, of {:.0f}", rate_hz, camera.rate_hz),
              "give it a USB port of its own, and the computer less to do"));
  };
  if (camera.has_colour) judge_rate("colour", hearing.RateOf(ColourSample::kTypeName));
  if (camera.has_depth) {
    judge_rate("depth", hearing.RateOf(KinectDepthSample::kTypeName) +
                            hearing.RateOf(DepthSample::kTypeName));
  }
  if (const auto* codes = hearing.Last<KinectDepthSample>()) {
    const std::span<const std::uint16_t> pixels = codes->image->pixels();
    const double share =
        1 - static_cast<double>(std::ranges::count(pixels, KinectCodeModel::kNoReading)) /
                static_cast<double>(pixels.size());
    findings.push_back(
        {share < kLeastDepthShare ? Grade::kNote : Grade::kFine, "depth",
         fmt::format("{:.0f} % of the pixels have a reading", 100 * share),
         share < kLeastDepthShare ? "it sees from 0.5 to about 5 m, and not in sunlight" : ""});
  }
}

void JudgeLatency(const std::string& port, std::vector<Finding>& findings) {
  std::error_code gone;
  const fs::path timer =
      "/sys/bus/usb-serial/devices" / fs::canonical(port, gone).filename() / "latency_timer";
  int delay_ms = 0;
  if (!(std::ifstream(timer) >> delay_ms) || delay_ms <= 2) return;
  findings.push_back({Grade::kNote, "serial link",
                      fmt::format("the adapter holds bytes back for {} ms", delay_ms),
                      fmt::format("run `echo 1 | sudo tee {}`", timer.string())});
}

void JudgeBase(Hearing& hearing, const Options& options, std::vector<Finding>& findings) {
  std::string what = hearing.notes["base"];
  if (hearing.notes.contains("port")) what += " on " + hearing.notes["port"];
  if (hearing.notes.contains("firmware")) what += ", firmware " + hearing.notes["firmware"];
  findings.push_back({Grade::kFine, "base", what});

  const double rate_hz = hearing.RateOf(WheelTicks::kTypeName);
  const auto corrupt = static_cast<double>(hearing.health.corrupt);
  findings.push_back(Judge(rate_hz * options.base.timeout_s >= 2, "feedback rate",
                           fmt::format("{:.0f} readings a second", rate_hz),
                           "it must report at least twice within hardware.base.timeout"));
  findings.push_back(Judge(corrupt <= kMostCorruptShare * rate_hz * ToSeconds(kListening),
                           "serial link",
                           fmt::format("{} of {} messages were damaged", hearing.health.corrupt,
                                       hearing.health.corrupt + hearing.health.received),
                           "use a shorter cable, with no hub, away from the motors"));
  if (hearing.notes.contains("port")) JudgeLatency(hearing.notes["port"], findings);
  if (const auto* status = hearing.Last<BaseStatus>(); status != nullptr && status->battery_v) {
    findings.push_back({Grade::kFine, "battery", fmt::format("{:.1f} V", *status->battery_v)});
  }
  if (hearing.health.state.empty()) {
    findings.push_back({Grade::kFine, "hazards", "no bumper, cliff or wheel-drop sensor is on"});
  } else {
    findings.push_back(
        {Grade::kProblem, "hazards", hearing.health.state, "stand it free on the floor"});
  }
}

void AddWarnings(const Hearing& hearing, const char* subject, std::vector<Finding>& findings) {
  for (const std::string& warning : hearing.warnings)
    findings.push_back(FindingOf(Grade::kNote, subject, warning));
}

// The models that could be there, each with the port to try.
std::vector<Wanted> Candidates(const Wanted& wanted) {
  std::vector<Wanted> candidates;
  for (const BaseModel& model : BaseModels()) {
    std::error_code unreadable;
    if (!wanted.options.base.port && !fs::exists(model.known_port, unreadable)) continue;
    candidates.push_back(wanted);
    candidates.back().base->model = model.name;
  }
  return candidates;
}

}  // namespace

Examination ExamineCamera(const Wanted& wanted) {
  Wanted alone = wanted;
  alone.base.reset();
  Examination result =
      wanted.options.camera.driver == "kinect" ? ExamineKinectUsb() : Examination{true};
  if (!result.is_there) alone.options.connect_timeout_s = 0;
  std::vector<Finding> findings;
  std::optional<Hearing> hearing = TryListening(alone, "camera", findings);
  if (!hearing && findings.front().fact.starts_with("no Kinect was found")) {
    if (result.findings.front().grade == Grade::kProblem) return result;  // That has been said.
  } else if (!result.is_there) {
    result = {hearing.has_value()};  // It is emulated, or the library is missing.
  }
  if (hearing) {
    JudgeCamera(*hearing, findings);
    AddWarnings(*hearing, "camera", findings);
  }
  result.findings.insert(result.findings.end(), findings.begin(), findings.end());
  return result;
}

Examination ExamineBase(const Wanted& wanted, bool any_model) {
  Wanted alone = wanted;
  alone.camera.reset();
  alone.options.connect_timeout_s = 0;
  const std::vector<Wanted> candidates = any_model ? Candidates(alone) : std::vector{alone};
  if (candidates.empty()) {
    return {false,
            {{Grade::kProblem, "base", "there is no /dev/kobuki, /dev/create2 or /dev/skopos-base",
              "name its terminal, as in --port /dev/ttyUSB0, or install the udev rules"}}};
  }
  std::vector<Finding> failures;
  for (const Wanted& candidate : candidates) {
    if (std::optional<Hearing> hearing = TryListening(candidate, "base", failures)) {
      Examination result{true};
      JudgeBase(*hearing, wanted.options, result.findings);
      if (hearing->health.state.empty()) AddWarnings(*hearing, "base", result.findings);
      return result;
    }
  }
  const auto repeats = std::ranges::unique(failures, {}, &Finding::fact);
  failures.erase(repeats.begin(), repeats.end());
  return {true, failures};
}

}  // namespace skopos::hw
