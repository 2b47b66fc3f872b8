#include "skopos/core/shape.hpp"

#include "skopos/core/error.hpp"

namespace skopos {
namespace {

constexpr double kMaxSideM = 1000;

Shape WithMesh(Shape shape) {
  Mesh mesh;
  if (shape.cylinder) mesh = MakeCylinder(shape.cylinder->diameter_m, shape.cylinder->length_m);
  if (shape.box_m) mesh = MakeBox(*shape.box_m);
  if (shape.sphere_diameter_m) mesh = MakeSphere(*shape.sphere_diameter_m);
  if (const auto& socket = shape.socket) {
    mesh = MakeSocket(socket->size_m, socket->hole_diameter_m, socket->hole_depth_m);
  }
  if (shape.file) mesh = LoadMesh(*shape.file, shape.metres_per_unit);
  shape.mesh = std::make_shared<const Mesh>(std::move(mesh));
  return shape;
}

}  // namespace

Shape Shape::OfCylinder(double diameter_m, double length_m) {
  return WithMesh({.cylinder = Cylinder{diameter_m, length_m}});
}

Shape Shape::OfBox(const Eigen::Vector3d& size_m) { return WithMesh({.box_m = size_m}); }

Shape Shape::OfSphere(double diameter_m) { return WithMesh({.sphere_diameter_m = diameter_m}); }

Shape Shape::OfFile(const std::filesystem::path& file, double metres_per_unit) {
  return WithMesh({.file = file, .metres_per_unit = metres_per_unit});
}

void Shape::Cylinder::Declare(OptionSet& options) {
  options.Add("diameter", diameter_m, "Across").Unit("m").Positive(kMaxSideM).Required();
  options.Add("length", length_m, "Along z").Unit("m").Positive(kMaxSideM).Required();
}

void Shape::Socket::Declare(OptionSet& options) {
  options.Add("size", size_m, "Sides along x, y and z").Unit("m").Positive(kMaxSideM).Required();
  options.Add("hole_diameter", hole_diameter_m, "Across").Unit("m").Positive(kMaxSideM).Required();
  options.Add("hole_depth", hole_depth_m, "From the top").Unit("m").Positive(kMaxSideM).Required();
  options.Check([this](const Setting& given) {
    if (hole_diameter_m >= size_m.head<2>().minCoeff()) {
      given.Near("hole_diameter").Fail("the hole must be narrower than the block");
    }
    if (hole_depth_m >= size_m.z()) {
      given.Near("hole_depth").Fail("the hole must be less deep than the block is high");
    }
  });
}

void Shape::Declare(OptionSet& options) {
  options.Add("cylinder", cylinder, "Along z, with its origin at the centre of its bottom face");
  options.Add("box", box_m, "Sides along x, y and z, about its centre")
      .Unit("m")
      .Positive(kMaxSideM);
  options.Add("sphere", sphere_diameter_m, "Diameter").Unit("m").Positive(kMaxSideM);
  options.Add("socket", socket, "A box about its centre, with a round hole in its top face");
  options.Add("mesh", file, "An OBJ, STL, PLY, glTF or COLLADA file; its origin is kept");
  options.AddChoice("units", metres_per_unit,
                    {{"m", 1}, {"cm", 0.01}, {"mm", 0.001}, {"in", 0.0254}}, "Of the mesh file");
  options.Check([this](const Setting& given) {
    const std::array forms = {cylinder.has_value(), box_m.has_value(),
                              sphere_diameter_m.has_value(), socket.has_value(), file.has_value()};
    if (std::ranges::count(forms, true) != 1) {
      given.Fail("give exactly one of cylinder, box, sphere, socket and mesh");
    }
    if (!file && metres_per_unit != 1) {
      given.Near("units").Fail("only a mesh has units; give the other shapes in metres");
    }
    try {
      *this = WithMesh(*this);
    } catch (const InputError& error) {
      given.Near("mesh").Fail(error.what());
    }
  });
}

}  // namespace skopos
