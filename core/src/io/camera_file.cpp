#include "skopos/core/detail/camera_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <vector>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/image.hpp"
#include "skopos/core/setting.hpp"

namespace skopos::detail {
namespace {

constexpr std::size_t kMaxBytes = 4 * kMegabyte;

// As a dump of ROS's CameraInfo message has them, and OpenCV's samples and interactive tool.
const std::map<std::string, std::string_view> kOtherNames = {
    {"width", "image_width"},
    {"height", "image_height"},
    {"k", "camera_matrix"},
    {"cameramatrix", "camera_matrix"},
    {"d", "distortion_coefficients"},
    {"dist_coeffs", "distortion_coefficients"},
    {"dist_coeff", "distortion_coefficients"},
    {"distcoeffs", "distortion_coefficients"}};

const Setting* FindInAnyCase(const Setting& map, std::string_view key) {
  for (std::size_t i = 0; i < map.AsMap().keys().size(); ++i) {
    const std::string name = ToLower(map.keys()[i]);
    const auto other = kOtherNames.find(name);
    if (name == key || (other != kOtherNames.end() && other->second == key)) return &map.items()[i];
  }
  return nullptr;
}

const Setting& Require(const Setting& map, std::string_view key) {
  const Setting* value = FindInAnyCase(map, key);
  if (value == nullptr) map.Fail(fmt::format("a camera calibration needs the key '{}'", key));
  return *value;
}

// A map whose `data` lists the numbers, or the list itself, flat or as rows.
void AppendNumbers(const Setting& matrix, std::vector<double>& numbers) {
  if (matrix.kind() == Setting::Kind::kMap) return AppendNumbers(Require(matrix, "data"), numbers);
  if (matrix.kind() == Setting::Kind::kScalar) return numbers.push_back(matrix.AsNumber());
  for (const Setting& item : matrix.items()) AppendNumbers(item, numbers);
}

std::vector<double> ReadMatrix(const Setting* matrix) {
  std::vector<double> numbers;
  if (matrix != nullptr) AppendNumbers(*matrix, numbers);
  return numbers;
}

// An entry of a map in flow style; empty unless the text is one number or several.
std::string FormatNumbers(std::string_view key, std::string_view text) {
  std::vector<std::string> numbers;
  std::istringstream words{std::string(text)};
  for (std::string word; words >> word;) {
    if (!ParseNumber(word)) return "";
    numbers.push_back(word);
  }
  if (numbers.empty()) return "";
  const std::string name = Setting::Text(std::string(key)).ToLine();
  if (numbers.size() == 1) return fmt::format("{}: {}, ", name, numbers.front());
  return fmt::format("{}: [{}], ", name, Join(numbers, ", "));
}

// OpenCV's XML, as a map with the same line numbers. It has the top elements that hold numbers, of
// a matrix only the `data`.
Setting ParseOpenCvXml(std::string_view xml, const std::filesystem::path& file) {
  std::string yaml = "{";
  std::vector<std::string_view> open;
  const std::vector<std::string> pieces = Split(xml, '<');
  for (const std::string_view piece : pieces) {
    const std::size_t end = piece.find('>');
    if (piece.starts_with('/') && !open.empty()) open.pop_back();
    if (end != std::string_view::npos && end > 0 &&
        std::isalpha(static_cast<unsigned char>(piece[0])) != 0 && piece[end - 1] != '/') {
      open.push_back(piece.substr(0, piece.find_first_of(" \n\t>")));
      const bool is_value = open.size() == 2 || (open.size() == 3 && open.back() == "data");
      if (is_value) yaml += FormatNumbers(open[1], piece.substr(end + 1));
    }
    yaml.append(std::ranges::count(piece, '\n'), '\n');
  }
  return Setting::Parse(yaml + "}\n", file.string());
}

Setting LoadDocument(const std::filesystem::path& file) {
  const std::string text = ReadText(file, kMaxBytes);
  return Trim(text).starts_with('<') ? ParseOpenCvXml(text, file) : Setting::Load(file);
}

std::string FormatMatrix(std::string_view key, std::size_t rows, const std::vector<double>& data) {
  return fmt::format("{}:\n  rows: {}\n  cols: {}\n  data: [{}]\n", key, rows, data.size() / rows,
                     fmt::join(data, ", "));
}

}  // namespace

Intrinsics MakeIntrinsics(double width, double height, std::span<const double> matrix,
                          std::string_view lens_model, std::span<const double> distortion,
                          std::string_view where) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("{}: {}", where, cause));
  };
  const auto is_side = [](double side) {
    return side >= 1 && side <= kMaxImageSide && side == std::floor(side);
  };
  const auto is_sane = [](double number) { return std::abs(number) < 1e6; };
  if (!is_side(width) || !is_side(height)) {
    refuse(fmt::format("the image size is {}x{}, and each side must be from 1 to {}", width, height,
                       kMaxImageSide));
  }
  if (matrix.size() != 9)
    refuse(fmt::format("the camera matrix has {} numbers, not 9", matrix.size()));
  if (!std::ranges::all_of(matrix, is_sane) || matrix[0] < 1 || matrix[4] < 1 || matrix[6] != 0 ||
      matrix[7] != 0) {
    refuse("the camera matrix must be [fx, 0, cx, 0, fy, cy, 0, 0, 1], in pixels");
  }

  Intrinsics camera{static_cast<int>(width),
                    static_cast<int>(height),
                    matrix[0],
                    matrix[4],
                    matrix[2],
                    matrix[5]};
  const std::string model = ToLower(lens_model);
  const bool is_ours = model.empty() || model == "plumb_bob" || model == "rational_polynomial";
  for (std::size_t i = 0; i < distortion.size(); ++i) {
    if (distortion[i] == 0) continue;
    if (!is_ours) {
      refuse(fmt::format("the lens model {} is not supported; use plumb_bob or rational_polynomial",
                         Quote(lens_model)));
    }
    if (i >= camera.distortion.size() || !is_sane(distortion[i])) {
      refuse("the distortion must be at most 8 numbers: k1, k2, p1, p2, k3, k4, k5, k6");
    }
    camera.distortion[i] = distortion[i];
  }
  return camera;
}

CameraCalibration LoadCameraCalibration(const std::filesystem::path& file) {
  const Setting root = LoadDocument(file);
  std::vector<double> size = ReadMatrix(FindInAnyCase(root, "cameraresolution"));
  if (size.size() != 2) {
    size = {Require(root, "image_width").AsNumber(), Require(root, "image_height").AsNumber()};
  }
  const Setting* fisheye = FindInAnyCase(root, "fisheye_model");
  if (fisheye != nullptr && fisheye->AsText() != "0") {
    fisheye->Fail("a fisheye lens model is not supported; calibrate with the ordinary one");
  }
  const std::vector<double> matrix = ReadMatrix(&Require(root, "camera_matrix"));
  const Setting* model = FindInAnyCase(root, "distortion_model");
  const bool has_model = model != nullptr && model->kind() != Setting::Kind::kNull;

  CameraCalibration calibration{
      MakeIntrinsics(size[0], size[1], matrix, has_model ? model->AsText() : "",
                     ReadMatrix(FindInAnyCase(root, "distortion_coefficients")), file.string())};
  for (const std::string_view key : {"depth_units_per_meter", "depth_units_per_metre"}) {
    const Setting* units = FindInAnyCase(root, key);
    if (units == nullptr) continue;
    calibration.depth_units_per_metre = units->AsNumber();
    if (units->AsNumber() < 10 || units->AsNumber() > 1e6) {
      units->Fail("must be from 10 to 1000000; it is 1000 for millimetres");
    }
  }
  return calibration;
}

std::string FormatCameraCalibration(const CameraCalibration& calibration, std::string_view name) {
  const auto& [width, height, fx, fy, cx, cy, lens] = calibration.intrinsics;
  const bool is_rational = lens[5] != 0 || lens[6] != 0 || lens[7] != 0;
  std::string text = fmt::format("image_width: {}\nimage_height: {}\ncamera_name: {}\n", width,
                                 height, Setting::Text(std::string(name)).ToLine());
  text += FormatMatrix("camera_matrix", 3, {fx, 0, cx, 0, fy, cy, 0, 0, 1});
  text += fmt::format("distortion_model: {}\n", is_rational ? "rational_polynomial" : "plumb_bob");
  text += FormatMatrix("distortion_coefficients", 1,
                       {lens.begin(), lens.begin() + (is_rational ? 8 : 5)});
  text += FormatMatrix("rectification_matrix", 3, {1, 0, 0, 0, 1, 0, 0, 0, 1});
  text += FormatMatrix("projection_matrix", 3, {fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0});
  if (calibration.depth_units_per_metre) {
    text += fmt::format("depth_units_per_metre: {}\n", *calibration.depth_units_per_metre);
  }
  return text;
}

}  // namespace skopos::detail
