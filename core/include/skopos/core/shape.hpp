#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "skopos/core/mesh.hpp"
#include "skopos/core/options.hpp"

namespace skopos {

// A solid as a scenario states it: exactly one of cylinder, box, sphere, socket and file.
struct Shape {
  struct Cylinder {
    double diameter_m = 0;
    double length_m = 0;
    void Declare(OptionSet& options);
  };

  struct Socket {
    Eigen::Vector3d size_m = Eigen::Vector3d::Zero();
    double hole_diameter_m = 0;
    double hole_depth_m = 0;
    void Declare(OptionSet& options);
  };

  std::optional<Cylinder> cylinder;
  std::optional<Eigen::Vector3d> box_m;
  std::optional<double> sphere_diameter_m;
  std::optional<Socket> socket;
  std::optional<std::filesystem::path> file;
  double metres_per_unit = 1;  // Of the file.

  std::shared_ptr<const Mesh> mesh;  // Made by the functions below, or when the options are read.

  static Shape OfCylinder(double diameter_m, double length_m);
  static Shape OfBox(const Eigen::Vector3d& size_m);
  static Shape OfSphere(double diameter_m);
  static Shape OfFile(const std::filesystem::path& file, double metres_per_unit = 1);

  void Declare(OptionSet& options);
};

}  // namespace skopos
