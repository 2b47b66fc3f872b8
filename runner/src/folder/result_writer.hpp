#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/part_status.hpp"
#include "skopos/core/value.hpp"

namespace skopos::runner {

// The names that estimates can be about.
struct Subjects {
  std::vector<std::string> parts;
  std::vector<std::string> cameras;
  std::vector<std::string> robots;
};

Subjects SubjectsOf(const Knowledge& knowledge, const Devices& devices);

// Writes values to the files of an estimate/ or truth/ folder; results.hpp reads them.
class ResultWriter {
 public:
  ResultWriter(std::filesystem::path folder, Subjects subjects);

  // Makes the files of a type, so that a stage that stays silent is scored as that.
  void Expect(std::string_view type);

  // Whether its subject has a file here. A simulator also knows of things that nobody tracks.
  bool Knows(const Value& value) const;

  // Ignores what is no estimate. Throws, naming the stage, for NaN or an unknown subject.
  void Write(const Value& value);

  // From here on a robot's poses go to legs/ under this name, which is made fit for a file. Every
  // other file of poses holds the first leg alone, as the clock starts anew.
  void StartLeg(std::string_view name);

  void Flush();
  void Close();

 private:
  // The files that take a subject's poses, without their extension; none if it is unknown.
  std::vector<std::string> PoseFiles(std::string_view type, const std::string& subject) const;
  const std::vector<std::string>* SubjectsFor(std::string_view type) const;

  void WritePose(const Value& value, const Pose& pose, const std::optional<Matrix6d>& covariance);
  void WriteStatus(const Value& value, const PartStatus& status);
  std::vector<std::string> KnownFiles(std::string_view type, const Value& value) const;
  detail::OutputFile& File(const std::string& name, std::string_view header = {});

  std::filesystem::path folder_;
  Subjects subjects_;
  std::map<std::string, detail::OutputFile> files_;
  std::set<std::string> legs_;
  std::string leg_;  // The current one's file, without its extension.
};

}  // namespace skopos::runner
