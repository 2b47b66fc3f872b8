#include "folders/bop.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "folders/image_sequence.hpp"
#include "folders/images.hpp"
#include "paths.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::recording {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using PoseLists = std::map<std::string, std::vector<detail::TimedPose>>;

constexpr std::string_view kCameraFile = "scene_camera.json";
constexpr std::size_t kMaxJsonBytes = 256 * detail::kMegabyte;
constexpr int kMaxJsonLevels = 32;

struct View {
  Time time{};
  std::vector<double> matrix;
  double units_per_metre = 0;
};

std::vector<fs::path> FindScenes(const fs::path& folder) {
  if (FindEntry(folder, kCameraFile)) return {folder};
  std::vector<fs::path> scenes;
  const auto look_in = [&](const fs::path& split) {
    for (const fs::path& scene : ListFolder(split)) {
      if (fs::is_directory(scene) && fs::exists(scene / kCameraFile)) scenes.push_back(scene);
    }
  };
  look_in(folder);
  for (const fs::path& split : ListFolder(folder)) {
    const std::string name = split.filename().string();
    if (name.starts_with("test") || name.starts_with("train") || name.starts_with("val")) {
      look_in(split);
    }
  }
  return scenes;
}

// Calls `read` with each entry of a file that is keyed by number, and names the entry in errors.
void ForEachEntry(const fs::path& file,
                  const std::function<void(std::int64_t, const Json&)>& read) {
  const std::string text = detail::ReadText(file, kMaxJsonBytes);
  std::string where = file.string();
  try {
    const Json root = Json::parse(text, [](int level, Json::parse_event_t /*event*/, Json& /*at*/) {
      if (level > kMaxJsonLevels) throw InputError("it is nested too deeply");
      return true;
    });
    if (!root.is_object()) throw InputError("expected a map from numbers");
    for (const auto& [key, entry] : root.items()) {
      where = fmt::format("{}: entry {}", file.string(), detail::Quote(key));
      const std::int64_t number = detail::ParseInteger(key).value_or(-1);
      if (number < 0 || number > 999'999) throw InputError("expected a number of up to six digits");
      read(number, entry);
    }
  } catch (const std::exception& error) {
    const std::string_view cause = error.what();  // Without the library's "[json.exception...] ".
    throw InputError(fmt::format(
        "{}: {}", where, cause.starts_with('[') ? cause.substr(cause.find(' ') + 1) : cause));
  }
}

Pose ReadPose(const Json& entry, const char* rotation_key, const char* translation_key) {
  const auto rows = entry.at(rotation_key).get<std::array<double, 9>>();
  const auto millimetres = entry.at(translation_key).get<std::array<double, 3>>();
  const Eigen::Matrix3d rotation = Eigen::Matrix3d(rows.data()).transpose();
  if (!rotation.isUnitary(0.05) || rotation.determinant() < 0) {
    throw InputError(fmt::format("{} is no rotation", rotation_key));
  }
  return MakePose(Eigen::Vector3d(millimetres.data()) / 1000, Eigen::Quaterniond(rotation));
}

std::map<std::int64_t, View> ReadViews(const fs::path& scene, double rate_hz, StoredTruth& truth) {
  std::map<std::int64_t, View> views;
  std::vector<detail::TimedPose> path;
  ForEachEntry(*FindEntry(scene, kCameraFile), [&](std::int64_t image, const Json& entry) {
    const double scale = entry.value("depth_scale", 1.0);
    if (scale < 1e-3 || scale > 100) throw InputError("depth_scale is not from 0.001 to 100");
    const Json& stamp = entry.contains("skopos_time") ? entry["skopos_time"] : Json("");
    const Time time = detail::ParseTime(stamp.get<std::string>())
                          .value_or(FromSeconds(static_cast<double>(image) / rate_hz));
    views[image] = {time, entry.at("cam_K").get<std::vector<double>>(), 1000 / scale};
    if (entry.contains("cam_R_w2c")) {
      path.push_back({time, ReadPose(entry, "cam_R_w2c", "cam_t_w2c").inverse()});
    }
  });
  if (!path.empty()) truth.cameras[CameraDevice().name] = detail::Trajectory(std::move(path));
  return views;
}

// Those that an export of ours states.
std::map<std::int64_t, std::string> ReadPartNames(const fs::path& scene) {
  std::map<std::int64_t, std::string> names;
  const fs::path file = fs::canonical(scene).parent_path().parent_path() / "skopos_parts.json";
  if (!fs::exists(file)) return names;
  ForEachEntry(file, [&](std::int64_t id, const Json& name) { names[id] = name; });
  return names;
}

void ReadPartPoses(const fs::path& scene, const std::map<std::int64_t, View>& views,
                   StoredTruth& truth) {
  const std::optional<fs::path> file = FindEntry(scene, "scene_gt.json");
  if (!file) return;
  std::map<std::int64_t, std::string> names = ReadPartNames(scene);
  PoseLists poses;
  ForEachEntry(*file, [&](std::int64_t image, const Json& instances) {
    if (!views.contains(image)) return;
    std::map<std::int64_t, int> seen;
    for (const Json& instance : instances) {
      const std::int64_t id = instance.at("obj_id");
      std::string name = names.try_emplace(id, fmt::format("obj_{:06}", id)).first->second;
      if (++seen[id] > 1) name += fmt::format("-{}", seen[id]);
      poses[name].push_back({views.at(image).time, ReadPose(instance, "cam_R_m2c", "cam_t_m2c")});
    }
  });
  for (auto& [name, list] : poses) truth.parts[name] = detail::Trajectory(std::move(list));
}

// Images that the camera file does not list are left out.
std::vector<std::pair<fs::path, const View*>> Match(const std::vector<fs::path>& files,
                                                    const std::map<std::int64_t, View>& views) {
  std::vector<std::pair<fs::path, const View*>> matches;
  for (const fs::path& file : files) {
    std::string digits = file.stem().string();
    std::erase_if(digits, [](char letter) { return letter < '0' || letter > '9'; });
    const auto view = views.find(detail::ParseInteger(digits).value_or(-1));
    if (view != views.end()) matches.emplace_back(file, &view->second);
  }
  return matches;
}

}  // namespace

bool IsBopFolder(const fs::path& path) { return !FindScenes(path).empty(); }

std::unique_ptr<Rig> OpenBopFolder(const fs::path& folder, const Options& options) {
  const std::vector<fs::path> scenes = FindScenes(folder);
  const fs::path& scene = scenes.front();
  if (scenes.size() > 1) {
    throw InputError(fmt::format("{} holds {} BOP scenes; name one, such as {}", folder.string(),
                                 scenes.size(), scene.string()));
  }
  ImageSequence sequence;
  const std::map<std::int64_t, View> views = ReadViews(scene, options.rate_hz, sequence.truth);
  ReadPartPoses(scene, views, sequence.truth);
  const FolderImages images = FindImages(scene);
  const auto colour = Match(images.colour, views);
  const auto depth = Match(images.depth, views);
  if (colour.empty() && depth.empty()) {
    throw InputError(fmt::format("{} has no PNG or JPEG image in rgb/ or depth/ that {} lists",
                                 scene.string(), kCameraFile));
  }

  LoadCalibration(scene, options, sequence);
  const bool is_overridden = sequence.intrinsics.has_value();
  if (!is_overridden) sequence.calibration_source = (scene / kCameraFile).string();
  const ColourImage first = detail::LoadColour((colour.empty() ? depth : colour).front().first);
  const auto add = [&](const fs::path& file, const View& view, std::vector<ImageFile>& files) {
    files.push_back({view.time, file, view.units_per_metre});
    if (is_overridden) return;
    const Intrinsics own = detail::MakeIntrinsics(first.width(), first.height(), view.matrix, "",
                                                  {}, sequence.calibration_source);
    if (!sequence.intrinsics) sequence.intrinsics = own;
    if (own != *sequence.intrinsics) files.back().intrinsics = own;
  };
  for (const auto& [file, view] : colour) add(file, *view, sequence.colour);
  for (const auto& [file, view] : depth) add(file, *view, sequence.depth);
  return Play(std::move(sequence), options);
}

}  // namespace skopos::recording
