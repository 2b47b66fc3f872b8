#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/image.hpp"
#include "skopos/core/mesh.hpp"
#include "skopos/core/pose.hpp"

namespace skopos {

// Something to show. Estimates are turned into drawings, and a stage may publish its own: each
// replaces that stage's last drawing of the same subject.
struct Drawing {
  static constexpr std::string_view kTypeName = "drawing";

  enum class Space {
    kImage,   // x and y are pixels of the frame; z is ignored.
    kCamera,  // Metres.
    kWorld,   // Metres.
  };

  struct Line {
    std::vector<Eigen::Vector3d> points;  // Each is joined to the next.
    Rgb colour;
  };
  struct Points {
    std::vector<Eigen::Vector3d> points;
    Rgb colour;
  };
  struct Body {
    std::shared_ptr<const Mesh> mesh;
    Pose space_from_mesh = Pose::Identity();
    Rgb colour;
  };
  struct Text {
    std::string text;
    Eigen::Vector3d position = Eigen::Vector3d::Zero();
    Rgb colour;
  };

  Space space = Space::kCamera;
  std::vector<Line> lines;
  std::vector<Points> points;
  std::vector<Body> bodies;
  std::vector<Text> texts;
  std::shared_ptr<const ColourImage> image;  // A picture of its own, shown beside the frame.
};

}  // namespace skopos
