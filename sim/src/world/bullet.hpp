#pragma once

#include <LinearMath/btTransform.h>

#include "skopos/core/pose.hpp"

// Between Eigen's types and Bullet's.
namespace skopos::sim {

inline btVector3 ToBullet(const Eigen::Vector3d& v) { return {v.x(), v.y(), v.z()}; }
inline Eigen::Vector3d FromBullet(const btVector3& v) { return {v.x(), v.y(), v.z()}; }

inline btTransform ToBullet(const Pose& pose) {
  btTransform transform;
  transform.setFromOpenGLMatrix(pose.data());
  return transform;
}

inline Pose FromBullet(const btTransform& transform) {
  Pose pose;
  transform.getOpenGLMatrix(pose.data());
  return pose;
}

}  // namespace skopos::sim
