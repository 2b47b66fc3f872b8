#include "render/look.hpp"

#include <map>

#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/error.hpp"

namespace skopos::sim {
namespace {

constexpr Rgb kPine = {200, 180, 150};
constexpr double kUsualTileM = 0.8;

std::shared_ptr<const Texture> TextureOf(const std::shared_ptr<const ColourImage>& image) {
  return std::make_shared<const Texture>([image] { return *image; });
}

Model AsItsFileSays(const std::shared_ptr<const Mesh>& mesh, const std::optional<Rgb>& paint) {
  const Rgb grey = Surface().colour;
  Model model = MakeModel(mesh, {.colour = paint.value_or(grey)});
  model.use_vertex_colours = !mesh->colours.empty();
  if (mesh->materials.empty()) return model;

  model.surfaces.clear();
  std::map<const ColourImage*, std::shared_ptr<const Texture>> textures;
  for (const Mesh::Material& material : mesh->materials) {
    std::shared_ptr<const Texture>& texture = textures[material.texture.get()];
    if (!texture && material.texture && !mesh->uvs.empty()) texture = TextureOf(material.texture);
    model.surfaces.push_back({paint.value_or(material.colour.value_or(grey)), texture});
  }
  return model;
}

}  // namespace

Model Look::Dress(const std::shared_ptr<const Mesh>& mesh, const std::optional<Rgb>& paint) const {
  if (image) {
    const double tile = tile_m.value_or(mesh->uvs.empty() ? kUsualTileM : 0);
    return MakeModel(mesh, {.texture = TextureOf(image), .tile_m = tile});
  }
  if (!colour && pattern == Pattern::kPlain) return AsItsFileSays(mesh, paint);
  const Rgb usual = pattern == Pattern::kWood ? kPine : Surface().colour;
  const Rgb base = colour.value_or(paint.value_or(usual));
  return MakeModel(mesh, {base, MakePattern(pattern, base), tile_m.value_or(kUsualTileM)});
}

void Look::Declare(OptionSet& options) {
  options.Add("colour", colour, "What it really looks like");
  options.AddChoice("pattern", pattern,
                    {{"plain", Pattern::kPlain},
                     {"wood", Pattern::kWood},
                     {"speckle", Pattern::kSpeckle},
                     {"checks", Pattern::kChecks},
                     {"patches", Pattern::kPatches}},
                    "A texture made from the colour");
  options.Add("image", image_file, "A PNG or JPEG texture instead; it fills each face of a box");
  options.Add("tile", tile_m, "The size at which the texture repeats; 0.8 for a pattern")
      .Unit("m")
      .Range(0.001, 1000);
  options.Check([this](const Setting& given) {
    try {
      image = image_file ? std::make_shared<const ColourImage>(detail::LoadColour(*image_file))
                         : nullptr;
    } catch (const InputError& error) {
      given.Near("image").Fail(error.what());
    }
  });
}

}  // namespace skopos::sim
