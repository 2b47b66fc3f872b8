#include "folder/result_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <stdexcept>

#include "folder/status_file.hpp"
#include "skopos/core/detail/calibration_file.hpp"
#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/trajectory.hpp"
#include "skopos/core/detail/umbmark_file.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::runner {
namespace {

constexpr std::string_view kEventsHeader = "time,kind,subject\n";
constexpr std::string_view kNumbersHeader = "time,name,value\n";

template <class Named>
std::vector<std::string> NamesOf(const std::vector<Named>& all) {
  std::vector<std::string> names;
  names.reserve(all.size());
  for (const Named& one : all) names.push_back(one.name);
  return names;
}

[[noreturn]] void Refuse(const Value& value, std::string_view problem) {
  throw std::runtime_error(fmt::format("the stage '{}' published a {} for {} {}", value.source(),
                                       value.type(), detail::Quote(value.subject()), problem));
}

std::string FormatCovarianceLine(Time time, const Matrix6d& covariance) {
  std::string line = detail::FormatTime(time);
  for (int row = 0; row < 6; ++row) {
    for (int column = row; column < 6; ++column) {
      fmt::format_to(std::back_inserter(line), " {:.9g}", covariance(row, column));
    }
  }
  return line + '\n';
}

std::string FileNameFor(std::string_view leg) {
  constexpr std::size_t kMaxLetters = 120;
  std::string name(leg.substr(leg.size() - std::min(leg.size(), kMaxLetters)));
  std::ranges::replace_if(
      name, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '_'; }, '-');
  name.erase(0, name.find_first_not_of('-'));
  return name.empty() ? "leg" : name;
}

void WriteCalibration(const Value& value, const std::filesystem::path& folder) {
  const WheelCalibration& calibration = *value.As<WheelCalibration>();
  const WheelGeometry& wheels = calibration.wheels;
  for (const double length_m :
       {wheels.wheel_separation_m, wheels.left_wheel_diameter_m, wheels.right_wheel_diameter_m}) {
    const bool is_possible = length_m >= 0.001 && length_m <= 5;
    if (!is_possible) Refuse(value, "with a size outside 0.001 to 5 m");
  }
  std::filesystem::create_directories(folder);
  detail::WriteFile(folder / "calibration.yaml", detail::FormatWheelCalibration(calibration));
  detail::WriteFile(folder / "ros2_control.yaml", detail::FormatRos2Control(calibration));
}

}  // namespace

Subjects SubjectsOf(const Knowledge& knowledge, const Devices& devices) {
  return {NamesOf(knowledge.parts), NamesOf(devices.cameras), NamesOf(devices.bases)};
}

ResultWriter::ResultWriter(std::filesystem::path folder, Subjects subjects)
    : folder_(std::move(folder)), subjects_(std::move(subjects)) {}

const std::vector<std::string>* ResultWriter::SubjectsFor(std::string_view type) const {
  if (type == PartPose::kTypeName) return &subjects_.parts;
  if (type == CameraPose::kTypeName) return &subjects_.cameras;
  return type == RobotPose::kTypeName ? &subjects_.robots : nullptr;
}

std::vector<std::string> ResultWriter::PoseFiles(std::string_view type,
                                                 const std::string& subject) const {
  const std::vector<std::string>& names = *SubjectsFor(type);
  const bool is_part = type == PartPose::kTypeName;
  // Where there is only one that it could be about, the subject may be left out.
  const auto name =
      subject.empty() && names.size() == 1 ? names.begin() : std::ranges::find(names, subject);
  if (name == names.end()) return {};
  if (is_part) return {"parts/" + *name};

  const std::string kind = type == CameraPose::kTypeName ? "camera" : "robot";
  std::vector<std::string> files;
  if (name == names.begin()) files.push_back(kind);
  if (names.size() > 1 && detail::IsName(*name))
    files.push_back(fmt::format("{}s/{}", kind, *name));
  return files;
}

void ResultWriter::Expect(std::string_view type) {
  if (type == Event::kTypeName) File("events.csv", kEventsHeader);
  if (SubjectsFor(type) == nullptr) return;
  for (const std::string& subject : *SubjectsFor(type)) {
    for (const std::string& file : PoseFiles(type, subject)) File(file + ".txt");
  }
}

bool ResultWriter::Knows(const Value& value) const {
  return SubjectsFor(value.type()) == nullptr || !PoseFiles(value.type(), value.subject()).empty();
}

void ResultWriter::Write(const Value& value) {
  if (const auto* part = value.As<PartPose>()) {
    WritePose(value, part->camera_from_part, part->covariance);
  } else if (const auto* status = value.As<PartStatus>()) {
    WriteStatus(value, *status);
  } else if (const auto* camera = value.As<CameraPose>()) {
    WritePose(value, camera->world_from_camera, camera->covariance);
  } else if (const auto* robot = value.As<RobotPose>()) {
    WritePose(value, robot->world_from_robot, robot->covariance);
  } else if (value.type() == WheelCalibration::kTypeName) {
    const auto base = std::ranges::find(subjects_.robots, value.subject());
    if (value.subject().empty() || base == subjects_.robots.begin()) {
      WriteCalibration(value, folder_);
    }
    if (subjects_.robots.size() > 1 && base != subjects_.robots.end() && detail::IsName(*base)) {
      WriteCalibration(value, folder_ / "robots" / *base);
    }
  } else if (const auto* runs = value.As<detail::UmbmarkRuns>()) {
    std::filesystem::create_directories(folder_);
    detail::WriteFile(folder_ / "umbmark.csv", detail::FormatUmbmarkRuns(*runs));
  } else if (const auto* event = value.As<Event>()) {
    File("events.csv", kEventsHeader)
        .Write(fmt::format("{},{},{}\n", detail::FormatTime(value.time()),
                           detail::CsvText(event->kind), detail::CsvText(value.subject())));
  } else if (const auto* number = value.As<Number>()) {
    if (value.subject().empty()) Refuse(value, "as its name; give it one as the subject");
    if (!std::isfinite(number->value)) Refuse(value, "that is not finite");
    File("numbers.csv", kNumbersHeader)
        .Write(fmt::format("{},{},{}\n", detail::FormatTime(value.time()),
                           detail::CsvText(value.source() + "." + value.subject()), number->value));
  }
}

std::vector<std::string> ResultWriter::KnownFiles(std::string_view type, const Value& value) const {
  std::vector<std::string> files = PoseFiles(type, value.subject());
  if (files.empty()) {
    Refuse(value, fmt::format("as its subject, which is unknown; {}",
                              detail::Suggest(value.subject(), *SubjectsFor(type))));
  }
  return files;
}

void ResultWriter::WriteStatus(const Value& value, const PartStatus& status) {
  const std::string file = KnownFiles(PartPose::kTypeName, value).front();
  if (std::isnan(status.confidence) || status.confidence < 0 || status.confidence > 1) {
    Refuse(value, "whose confidence is not from 0 to 1");
  }
  if (legs_.size() > 1) return;
  File(file + std::string(kStatusExtension)).Write(FormatStatusLine(value.time(), status));
}

void ResultWriter::WritePose(const Value& value, const Pose& pose,
                             const std::optional<Matrix6d>& covariance) {
  std::vector<std::string> files = KnownFiles(value.type(), value);
  if (!pose.matrix().allFinite() || (covariance && !covariance->allFinite())) {
    Refuse(value, "that is not finite; while a pose is not known, publish none");
  }
  if (!pose.linear().isUnitary(1e-2) || pose.linear().determinant() < 0) {
    Refuse(value, "whose upper left 3x3 block is no rotation");
  }
  const bool is_of_leg = !leg_.empty() && files.front() == "robot";
  if (legs_.size() > 1) files.clear();
  if (is_of_leg) files.push_back(leg_);
  for (const std::string& file : files) {
    File(file + ".txt").Write(detail::FormatTumLine(value.time(), pose));
    if (covariance) File(file + ".cov").Write(FormatCovarianceLine(value.time(), *covariance));
  }
}

detail::OutputFile& ResultWriter::File(const std::string& name, std::string_view header) {
  if (const auto open = files_.find(name); open != files_.end()) return open->second;
  detail::OutputFile& file = files_.try_emplace(name, folder_ / name).first->second;
  file.Write(header);
  return file;
}

void ResultWriter::StartLeg(std::string_view name) {
  for (const char* extension : {".txt", ".cov"}) {
    if (auto open = files_.extract(leg_ + extension)) open.mapped().Close();
  }
  leg_ = "legs/" + FileNameFor(name);
  while (!legs_.insert(leg_).second) leg_ += fmt::format("-{}", legs_.size() + 1);
}

void ResultWriter::Flush() {
  for (auto& [name, file] : files_) file.Flush();
}

void ResultWriter::Close() {
  for (auto& [name, file] : files_) file.Close();
}

}  // namespace skopos::runner
