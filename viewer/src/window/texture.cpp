#include "window/texture.hpp"

#include <GLFW/glfw3.h>

#include <bit>

namespace skopos::viewer {

Texture::~Texture() {
  if (id_ != 0) glDeleteTextures(1, &id_);
}

void Texture::Load(const ColourImage& image, std::shared_ptr<const void> source) {
  source_ = std::move(source);
  if (id_ == 0) glGenTextures(1, &id_);
  glBindTexture(GL_TEXTURE_2D, id_);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  if (image.width() != width_ || image.height() != height_) {
    width_ = image.width();
    height_ = image.height();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, width_, height_, 0, GL_RGB, GL_UNSIGNED_BYTE, nullptr);
  }
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width_, height_, GL_RGB, GL_UNSIGNED_BYTE, image.row(0));
}

void Texture::Draw(ImVec2 corner, ImVec2 size) const {
  const float zoom = size.x / static_cast<float>(width_);
  const GLint filter = zoom == 1 || zoom > 4 ? GL_NEAREST : GL_LINEAR;
  glBindTexture(GL_TEXTURE_2D, id_);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
  ImGui::GetWindowDrawList()->AddImage(std::bit_cast<ImTextureID>(std::uintptr_t{id_}), corner,
                                       {corner.x + size.x, corner.y + size.y});
}

}  // namespace skopos::viewer
