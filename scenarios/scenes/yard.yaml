version: 1
description: An open floor, and a Kobuki whose wheels and gyro are up to 1 % off
map:
  starts:
    robot: {position: [0, 0], sigma: 0.01, sigma_deg: 0.2}
rig:
  bases:
    robot: {model: kobuki, gyro: {}}
world:
  floor: {roughness: 1e-6}
  robots:
    robot:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
      gyro_scale: {uniform: [0.99, 1.01]}
      gyro_bias: {uniform: [-0.03, 0.03]}
