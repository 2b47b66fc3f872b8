#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"
#include "skopos/core/shape.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos {

// Something that parts are joined to, and that never moves: a jig, a socket, a base plate.
struct Fixture {
  std::string name;
  Shape shape;
  Symmetry::Kind symmetry = Symmetry::Kind::kAutomatic;
  Pose camera_from_fixture = Pose::Identity();

  void Declare(OptionSet& options);
};

// How two parts sit when they are joined. Any pose that their symmetries make look the same counts.
struct Connection {
  // The axes along which the margins hold. The table's fix only height and horizontal distance, as
  // they are while the first part's z points up.
  enum class Axes { kFirstPart, kTable };

  std::array<std::string, 2> parts;  // One may be a fixture.
  Pose first_from_second = Pose::Identity();
  Eigen::Vector3d margin_m = Eigen::Vector3d::Constant(0.006);
  double margin_deg = 15;
  Axes axes = Axes::kFirstPart;
  std::vector<std::string> after;  // The JointName of each connection that must be made before.
  std::string instruction;         // For the person building; if empty, made from the names.

  void Declare(OptionSet& options);
};

// One thing that can be built.
struct Structure {
  std::string name;
  std::vector<Connection> connections;  // In the order in which they are suggested.

  void Declare(OptionSet& options);
};

// A sentence to be translated, by lining up blocks that each stand for a word.
struct Lesson {
  std::optional<std::filesystem::path> sentences;  // The rest is drawn from these, unless given.
  std::string prompt;
  std::vector<std::string> answer;
  std::vector<std::string> words;  // One for each part.

  void Declare(OptionSet& options);
};

// What is to be built: one product's connections, or one of several structures, or a lesson's row.
struct Assembly {
  std::vector<Fixture> fixtures;
  std::vector<Connection> connections;
  std::vector<Structure> structures;
  std::optional<Lesson> lesson;

  void Declare(OptionSet& options);
};

}  // namespace skopos
