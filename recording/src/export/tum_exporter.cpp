#include <fmt/format.h>

#include <map>

#include "export/metric_depth.hpp"
#include "folders/tum.hpp"
#include "pixels.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/trajectory.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/recording/detail/exporters.hpp"

namespace skopos::recording {
namespace {

std::string DepthPng(const DepthImage& depth) {
  return detail::EncodePng(ToUnits(depth, kTumUnitsPerMetre));
}

class TumExporter final : public detail::Exporter {
 public:
  explicit TumExporter(const detail::ExportJob& job)
      : job_(job),
        metric_(job.devices),
        camera_(OnlyCamera(metric_.devices(), "TUM")),
        frames_(metric_.devices()) {
    if (camera_.intrinsics) WriteCalibration("camera.yaml", *camera_.intrinsics);
  }

  void Add(const Sample& given) override {
    if (given.device != camera_.name) return;
    const Sample sample = metric_.Convert(given);
    if (const auto* colour = std::get_if<ColourSample>(&sample.data)) {
      WriteImage("rgb", sample.time, detail::EncodePng(*colour->image));
    } else if (const auto* depth = std::get_if<DepthSample>(&sample.data)) {
      WriteImage("depth", sample.time, DepthPng(*depth->image));
    }
    Associate(frames_.Add(sample));
    if (job_.truth == nullptr) return;
    WriteLabels(sample);
    if (std::exchange(truth_time_, sample.time) != sample.time) WritePoses(sample.time);
  }

  void Close() override {
    Associate(frames_.Finish());
    if (const auto events = job_.truth != nullptr ? job_.truth->Events() : std::nullopt) {
      detail::OutputFile& file = List("events.csv", "time,kind,subject");
      for (const Value& event : *events) {
        file.Write(fmt::format("{},{},{}\n", detail::FormatTime(event.time()),
                               detail::CsvText(event.As<Event>()->kind),
                               detail::CsvText(event.subject())));
      }
    }
    for (auto& [name, file] : lists_) file.Close();
  }

 private:
  static std::string Entry(std::string_view folder, Time time) {
    return fmt::format("{0} {1}/{0}.png", detail::FormatTime(time), folder);
  }

  detail::OutputFile& List(const std::string& name, std::string_view header) {
    const auto [list, is_new] = lists_.try_emplace(name, job_.out / name);
    if (is_new && !header.empty()) list->second.Write(fmt::format("{}\n", header));
    return list->second;
  }

  void WriteCalibration(std::string_view name, const Intrinsics& intrinsics) const {
    detail::WriteFile(job_.out / name, detail::FormatCameraCalibration(
                                           {intrinsics, kTumUnitsPerMetre}, camera_.name));
  }

  // Some tools skip three lines of a list, whatever they hold.
  void WriteImage(const std::string& folder, Time time, std::string_view png) {
    detail::WriteFile(job_.out / folder / (detail::FormatTime(time) + ".png"), png);
    List(folder + ".txt",
         fmt::format("# {} images\n# written by Skopos\n# timestamp filename", folder))
        .Write(Entry(folder, time) + '\n');
  }

  void Associate(const std::vector<Frame>& frames) {
    for (const Frame& frame : frames) {
      if (!frame.colour || !frame.depth) continue;
      List("associations.txt", "")
          .Write(
              fmt::format("{} {}\n", Entry("rgb", frame.colour_time), Entry("depth", frame.time)));
    }
  }

  // A mask goes with each colour image, and clean depth with each depth image.
  void WriteLabels(const Sample& sample) {
    const std::optional<Labels> labels = job_.truth->Label(camera_.name, sample.time);
    if (!labels) return;
    if (!std::exchange(has_labels_, true)) {
      WriteCalibration("true_camera.yaml", labels->intrinsics);
      detail::OutputFile& file = List("mask_values.txt", "# value part");
      for (std::size_t i = 0; i < labels->part_names.size(); ++i) {
        file.Write(fmt::format("{} {}\n", i + 1, labels->part_names[i]));
      }
    }
    if (std::holds_alternative<ColourSample>(sample.data)) {
      WriteImage("masks", sample.time, detail::EncodePng(labels->parts));
    } else {
      WriteImage("clean_depth", sample.time, DepthPng(labels->depth));
    }
  }

  void WritePoses(Time time) {
    constexpr std::string_view kHeader =
        "# ground truth trajectory\n# written by Skopos\n# timestamp tx ty tz qx qy qz qw";
    for (const Value& value : job_.truth->At(time)) {
      if (const auto* part = value.As<PartPose>(); part && detail::IsName(value.subject())) {
        List(fmt::format("parts/{}.txt", value.subject()), kHeader)
            .Write(detail::FormatTumLine(time, part->camera_from_part));
      } else if (value.type() == CameraPose::kTypeName && value.subject() == camera_.name) {
        List("groundtruth.txt", kHeader)
            .Write(detail::FormatTumLine(time, value.As<CameraPose>()->world_from_camera));
      }
    }
  }

  detail::ExportJob job_;
  MetricDepth metric_;
  const CameraDevice& camera_;
  FrameAssembler frames_;
  std::map<std::string, detail::OutputFile> lists_;
  std::optional<Time> truth_time_;
  bool has_labels_ = false;
};

}  // namespace

std::unique_ptr<detail::Exporter> MakeTumExporter(const detail::ExportJob& job) {
  return std::make_unique<TumExporter>(job);
}

}  // namespace skopos::recording
