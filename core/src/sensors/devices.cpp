#include "skopos/core/devices.hpp"

#include <algorithm>

namespace skopos {

const CameraDevice* Devices::FindCamera(std::string_view name) const {
  const auto camera = std::ranges::find(cameras, name, &CameraDevice::name);
  return camera == cameras.end() ? nullptr : &*camera;
}

const BaseDevice* Devices::FindBase(std::string_view name) const {
  const auto base = std::ranges::find(bases, name, &BaseDevice::name);
  return base == bases.end() ? nullptr : &*base;
}

}  // namespace skopos
