version: 1
description: Calibrates the wheels on the move, from a laser and the grid map that it builds
extends: scenes/room.yaml

rig:
  bases:
    robot:
      model: kobuki
      laser: {}

world:
  robots:
    robot:
      separation_scale: {uniform: [0.97, 1.03]}
      left_diameter_scale: {uniform: [0.97, 1.03]}
      right_diameter_scale: {uniform: [0.97, 1.03]}
  floor: {roughness: 3e-7}

pipeline:
  - use: dead-reckoning
  - use: calibrate-online
  - use: route
    laps: 2
    path:
      - {to: [2, 0]}
      - {to: [2, 1.3]}
      - {to: [-2, -1.3]}
      - {to: [-2, 0]}
      - {to: [0, 0]}
      - {circle: 0.6}
      - {circle: 0.6, clockwise: true}

expect:
  calibration.max_error_percent: {max: 0.3}
  robot.position_error_m.rmse: {max: 0.05}
