version: 1
description: A bare desk, with a person's right hand across from the camera

rig:
  camera: {model: kinect-v1}

world:  # The origin is on the desk. The person sits at +y.
  camera: {pose: [0, -0.52, 0.58], look_at: [0, 0.03, 0.02]}
  table: {size: [1.6, 0.95], pattern: wood}
  bodies:
    floor: {shape: {box: [8, 8, 0.1]}, pose: [0, 1, -0.8], pattern: speckle, casts_shadow: false}
  hands:
    right: {}
