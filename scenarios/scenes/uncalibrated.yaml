version: 1
description: A Kobuki on an open floor, whose wheels are each up to 1 % off their nominal sizes
rig:
  bases:
    robot:
      model: kobuki
      motion_capture: {}
world:
  robots:
    robot:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
  floor: {roughness: 3e-7}
