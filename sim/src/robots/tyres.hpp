#pragma once

#include <BulletDynamics/ConstraintSolver/btTypedConstraint.h>

#include <array>

namespace skopos::sim {

// The grip of a base's two tyres: a forward and a sideways row in Bullet's solver for each, so
// that it is weighed against walls and other bodies in the same step. Hinged wheels on Bullet's own
// contacts err by several per cent of the distance driven, which would drown what is studied here.
class Tyres final : public btTypedConstraint {
 public:
  struct Contact {
    btVector3 arm{0, 0, 0};       // From the body's centre of mass; all in the world's axes.
    btVector3 forward{1, 0, 0};   // Level, of unit length.
    btVector3 velocity{0, 0, 0};  // Of that point of the body, if the tyre holds.
    btScalar max_force = 0;       // Along each row.
  };

  explicit Tyres(btRigidBody& body) : btTypedConstraint(CONTACT_CONSTRAINT_TYPE, body) {}

  void Set(int wheel, const Contact& contact) { contacts_.at(wheel) = contact; }

  void getInfo1(btConstraintInfo1* info) override;
  void getInfo2(btConstraintInfo2* info) override;
  void setParam(int /*num*/, btScalar /*value*/, int /*axis*/) override {}
  btScalar getParam(int /*num*/, int /*axis*/) const override { return 0; }

 private:
  std::array<Contact, 2> contacts_;
};

}  // namespace skopos::sim
