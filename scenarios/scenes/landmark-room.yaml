version: 1
description: The room with ten landmarks, and a Kobuki whose wheels are up to 1 % off
extends: room.yaml
map:
  landmarks:
    a: {position: [-2.9, -2.3]}
    b: {position: [-0.4, -2.4]}
    c: {position: [2.3, -2.5]}
    d: {position: [3.3, -1.2]}
    e: {position: [3.7, 0.3]}
    f: {position: [3.1, 2.0]}
    g: {position: [0.3, 2.6]}
    h: {position: [-1.9, 2.2]}
    i: {position: [-3.5, 0.7]}
    j: {position: [-3.3, -1.0]}
rig:
  bases:
    robot: {model: kobuki}
world:
  floor: {roughness: 1e-6}
  robots:
    robot:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
