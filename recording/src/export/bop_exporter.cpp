#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "export/bop_models.hpp"
#include "export/metric_depth.hpp"
#include "pixels.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/detail/rasteriser.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/recording/detail/exporters.hpp"

namespace skopos::recording {
namespace {

constexpr double kUnitsPerMetre = 5000;
constexpr double kDepthScale = 1000 / kUnitsPerMetre;

Intrinsics Pinhole(Intrinsics camera) {
  camera.distortion = {};
  return camera;
}

std::string FormatPose(std::string_view suffix, const Pose& pose) {
  const Eigen::Matrix3d rows = pose.linear().transpose();
  const Eigen::Vector3d millimetres = 1000 * pose.translation();
  return fmt::format(R"("cam_R_{0}": [{1:.9f}], "cam_t_{0}": [{2:.4f}])", suffix,
                     fmt::join(rows.data(), rows.data() + 9, ", "),
                     fmt::join(millimetres.data(), millimetres.data() + 3, ", "));
}

struct Mask {
  Image<std::uint8_t> image;
  Eigen::AlignedBox2i box;
  int count = 0;

  template <class Test>
  Mask(const Intrinsics& camera, Test is_set) : image(camera.width, camera.height) {
    for (int y = 0; y < camera.height; ++y) {
      for (int x = 0; x < camera.width; ++x) {
        if (!is_set(x, y)) continue;
        image(x, y) = 255;
        box.extend(Eigen::Vector2i(x, y));
        ++count;
      }
    }
  }

  std::string FormatBox() const {
    if (count == 0) return "[-1, -1, -1, -1]";
    return fmt::format("[{}, {}, {}, {}]", box.min().x(), box.min().y(), box.sizes().x(),
                       box.sizes().y());
  }
};

class BopExporter final : public detail::Exporter {
 public:
  explicit BopExporter(const detail::ExportJob& job)
      : job_(job),
        scene_(job.out / "test" / "000001"),
        camera_(OnlyCamera(job_.devices, "BOP")),
        frames_(job.devices) {
    if (!camera_.intrinsics && !camera_.depth_viewpoint) {
      throw InputError(
          "the BOP format needs a calibrated camera; add --set calibration.camera=FILE");
    }
    for (const Part& part : job.parts) names_.push_back(part.name);
    WriteBopModels(job.out / "models", job.parts);
  }

  void Add(const Sample& sample) override {
    for (const Frame& frame : frames_.Add(sample)) Write(frame);
  }

  void Close() override {
    for (const Frame& frame : frames_.Finish()) Write(frame);
    for (auto& [name, file] : lists_) {
      file.Write("\n}\n");
      file.Close();
    }
    std::vector<std::string> entries;
    entries.reserve(names_.size());
    for (const std::string& name : names_) {
      entries.push_back(fmt::format(R"("{}": "{}")", entries.size() + 1, name));
    }
    if (entries.empty()) return;
    detail::WriteFile(job_.out / "skopos_parts.json",
                      fmt::format("{{{}}}\n", detail::Join(entries, ", ")));
  }

 private:
  // BOP has no lens model, so each image is undistorted. A frame that lacks one is left out.
  void Write(const Frame& frame) {
    if (frame.camera != camera_.name || camera_.has_colour != (frame.colour != nullptr) ||
        camera_.has_depth != (frame.depth != nullptr)) {
      return;
    }
    lens_ = *frame.intrinsics;
    const Intrinsics pinhole = Pinhole(lens_);
    if (frame.colour) {
      WriteImage("rgb", "", detail::EncodePng(Resample(*frame.colour, lens_, pinhole)));
    }
    if (frame.depth) WriteDepth("depth", *frame.depth);
    if (image_ == 0) {
      detail::WriteFile(
          job_.out / "camera.json",
          fmt::format(R"({{"cx": {}, "cy": {}, "depth_scale": {}, "fx": {}, "fy": {}, )"
                      R"("height": {}, "width": {}}})"
                      "\n",
                      lens_.cx, lens_.cy, kDepthScale, lens_.fx, lens_.fy, lens_.height,
                      lens_.width));
    }
    std::string view = fmt::format(
        R"("cam_K": [{}, 0, {}, 0, {}, {}, 0, 0, 1], "depth_scale": {}, "skopos_time": "{}")",
        lens_.fx, lens_.cx, lens_.fy, lens_.cy, kDepthScale, detail::FormatTime(frame.time));
    if (job_.truth != nullptr) view += WriteTruth(frame);
    AddEntry("scene_camera.json", "{" + view + "}");
    ++image_;
  }

  // Returns what is to be added to the camera's entry.
  std::string WriteTruth(const Frame& frame) {
    const std::optional<Labels> labels = job_.truth->Label(camera_.name, frame.time);
    if (labels) WriteDepth("clean_depth", labels->depth);
    std::string camera_pose;
    std::vector<std::string> poses;
    std::vector<std::string> facts;
    for (const Value& value : job_.truth->At(frame.time)) {
      if (const auto* part = value.As<PartPose>(); part && detail::IsName(value.subject())) {
        const std::size_t index = std::ranges::find(names_, value.subject()) - names_.begin();
        if (index == names_.size()) names_.push_back(value.subject());
        if (labels && index < job_.parts.size()) {
          facts.push_back(
              WriteMasks(frame, *labels, job_.parts[index], part->camera_from_part, poses.size()));
        }
        poses.push_back(fmt::format(R"({{{}, "obj_id": {}}})",
                                    FormatPose("m2c", part->camera_from_part), index + 1));
      } else if (value.type() == CameraPose::kTypeName && value.subject() == camera_.name) {
        camera_pose = ", " + FormatPose("w2c", value.As<CameraPose>()->world_from_camera.inverse());
      }
    }
    AddEntry("scene_gt.json", fmt::format("[{}]", detail::Join(poses, ", ")));
    if (labels) AddEntry("scene_gt_info.json", fmt::format("[{}]", detail::Join(facts, ", ")));
    return camera_pose;
  }

  // Returns the instance's entry in scene_gt_info.json.
  std::string WriteMasks(const Frame& frame, const Labels& labels, const Part& part,
                         const Pose& camera_from_part, std::size_t instance) {
    const Intrinsics pinhole = Pinhole(lens_);
    const Image<std::uint16_t> parts = Resample(labels.parts, lens_, pinhole);
    const auto value =
        std::ranges::find(labels.part_names, part.name) - labels.part_names.begin() + 1;
    const Mask visible(pinhole, [&](int x, int y) { return parts(x, y) == value; });

    detail::Raster raster(Pinhole(labels.intrinsics), {.with_ids = false});
    const detail::PlacedMesh placed{part.shape.mesh.get(), camera_from_part};
    raster.Draw({&placed, 1});
    const Mask whole(pinhole, [&](int x, int y) {
      return raster.inverse_depth()(x, y) > 0 || visible.image(x, y) != 0;
    });
    const DepthImage depth = frame.depth ? Resample(*frame.depth, lens_, pinhole) : DepthImage();
    const Mask measured(pinhole, [&](int x, int y) {
      return whole.image(x, y) != 0 && !depth.empty() && depth(x, y) > 0;
    });

    const std::string suffix = fmt::format("_{:06}", instance);
    WriteImage("mask", suffix, detail::EncodePng(whole.image));
    WriteImage("mask_visib", suffix, detail::EncodePng(visible.image));
    return fmt::format(R"({{"bbox_obj": {}, "bbox_visib": {}, "px_count_all": {}, )"
                       R"("px_count_valid": {}, "px_count_visib": {}, "visib_fract": {:.6f}}})",
                       whole.FormatBox(), visible.FormatBox(), whole.count, measured.count,
                       visible.count, visible.count / std::max<double>(whole.count, 1));
  }

  void WriteDepth(std::string_view folder, const DepthImage& depth) const {
    WriteImage(folder, "",
               detail::EncodePng(ToUnits(Resample(depth, lens_, Pinhole(lens_)), kUnitsPerMetre)));
  }

  void WriteImage(std::string_view folder, std::string_view suffix, std::string_view png) const {
    detail::WriteFile(scene_ / folder / fmt::format("{:06}{}.png", image_, suffix), png);
  }

  void AddEntry(const std::string& name, std::string_view json) {
    const auto [list, is_new] = lists_.try_emplace(name, scene_ / name);
    list->second.Write(fmt::format("{}\n  \"{}\": {}", is_new ? '{' : ',', image_, json));
  }

  detail::ExportJob job_;
  std::filesystem::path scene_;
  const CameraDevice& camera_;
  FrameAssembler frames_;
  Intrinsics lens_;
  std::vector<std::string> names_;  // Of object 1, 2 and so on.
  std::map<std::string, detail::OutputFile> lists_;
  int image_ = 0;
};

}  // namespace

std::unique_ptr<detail::Exporter> MakeBopExporter(const detail::ExportJob& job) {
  return std::make_unique<BopExporter>(job);
}

}  // namespace skopos::recording
