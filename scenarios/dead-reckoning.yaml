version: 1
description: A Kobuki with no camera drives a fixed route on wheel odometry alone
extends: scenes/room.yaml

rig:
  bases:
    robot: {model: kobuki}

world:
  floor: {roughness: 1e-6}

pipeline:
  - use: dead-reckoning
  - use: encoder-check
  - use: route
    path:
      - {straight: 1.5}
      - {turn_deg: 90}
      - {circle: 0.8}
      - {to: [1.5, -1]}
      - {to: [-2, -1]}
      - {face_deg: 90}
      - {square: 1.5, clockwise: true}
      - {to: [0, 0]}

expect:  # Wide enough for a real base that nobody has calibrated.
  robot.end_error_percent: {max: 10}
  robot.coverage: {min: 0.9}
