#include "robots/tyres.hpp"

namespace skopos::sim {

void Tyres::getInfo1(btConstraintInfo1* info) {
  info->m_numConstraintRows = 4;
  info->nub = 0;
}

void Tyres::getInfo2(btConstraintInfo2* info) {
  int row = 0;
  for (const Contact& contact : contacts_) {
    for (const btVector3& axis : {contact.forward, btVector3(0, 0, 1).cross(contact.forward)}) {
      const btVector3 lever = contact.arm.cross(axis);
      for (int i = 0; i < 3; ++i) {
        info->m_J1linearAxis[row + i] = axis[i];
        info->m_J1angularAxis[row + i] = lever[i];
      }
      info->m_constraintError[row] = contact.velocity.dot(axis);
      info->m_upperLimit[row] = contact.max_force / info->fps;
      info->m_lowerLimit[row] = -info->m_upperLimit[row];
      row += info->rowskip;
    }
  }
}

}  // namespace skopos::sim
