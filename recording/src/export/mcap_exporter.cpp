#include "export/metric_depth.hpp"
#include "own/run_writer.hpp"
#include "skopos/recording/detail/exporters.hpp"

namespace skopos::recording {
namespace {

detail::ExportJob WithDevices(detail::ExportJob job, const Devices& devices) {
  job.devices = devices;
  return job;
}

class McapExporter final : public detail::Exporter {
 public:
  explicit McapExporter(const detail::ExportJob& job)
      : truth_(job.truth),
        follower_(job.truth),
        metric_(job.devices),
        writer_(WithDevices(job, metric_.devices()), std::nullopt, true) {}

  void Add(const Sample& sample) override {
    writer_.Write(metric_.Convert(sample), follower_.At(sample));
    if (truth_ == nullptr || metric_.devices().FindCamera(sample.device) == nullptr) return;
    if (const std::optional<Labels> labels = truth_->Label(sample.device, sample.time)) {
      writer_.WriteLabels(sample, *labels);
    }
  }

  void AddCommand(const Command& command) override { writer_.Write(command); }
  void Close() override { writer_.Close(follower_.NewEvents(), follower_.Constants(), 0); }

 private:
  const Truth* truth_;
  own::TruthFollower follower_;
  MetricDepth metric_;
  own::RunWriter writer_;
};

}  // namespace

std::unique_ptr<detail::Exporter> MakeMcapExporter(const detail::ExportJob& job) {
  return std::make_unique<McapExporter>(job);
}

}  // namespace skopos::recording
