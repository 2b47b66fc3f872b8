version: 1
description: Calibrates the wheels on the move, from scans cut out of a Kinect's depth images
extends: scenes/room.yaml

rig:
  bases:
    robot: {model: kobuki}
  camera:
    model: kinect-v1
    colour: {rate_hz: 3}
    depth: {rate_hz: 3}

world:
  robots:
    robot:
      separation_scale: {uniform: [0.97, 1.03]}
      left_diameter_scale: {uniform: [0.97, 1.03]}
      right_diameter_scale: {uniform: [0.97, 1.03]}
  floor: {roughness: 3e-7}

pipeline:
  - use: dead-reckoning
  - use: depth-scan
  - use: calibrate-online
  - use: route
    path:
      - {to: [2.5, 0]}
      - {to: [2.5, 1.3]}
      - {to: [-2.3, -1.3]}
      - {to: [-2.3, 0]}
      - {to: [0, 0]}
      - {circle: 0.6}
      - {circle: 0.6, clockwise: true}

expect:
  calibration.max_error_percent: {max: 1}
  robot.position_error_m.rmse: {max: 0.15}
