#pragma once

#include <imgui.h>

#include <memory>

#include "skopos/core/image.hpp"

namespace skopos::viewer {

// An image that ImGui can draw. It must not outlive the window.
class Texture {
 public:
  Texture() = default;
  Texture(const Texture&) = delete;
  Texture& operator=(const Texture&) = delete;
  ~Texture();

  // Whether it was made from this very object, which it keeps alive to be sure of that.
  bool IsOf(const std::shared_ptr<const void>& source) const { return source_ == source; }
  void Load(const ColourImage& image, std::shared_ptr<const void> source = nullptr);

  // Pixels that are enlarged a lot stay square.
  void Draw(ImVec2 corner, ImVec2 size) const;

 private:
  unsigned id_ = 0;
  int width_ = 0;
  int height_ = 0;
  std::shared_ptr<const void> source_;
};

}  // namespace skopos::viewer
