version: 1
description: A gyro keeps the heading of a robot with unequal wheels, over a slippery patch too
extends: scenes/yard.yaml

world:
  floor:
    slippery: [{position: [4, 1.5], diameter: 0.5, slip: 0.2}]

pipeline:
  - use: dead-reckoning
  - use: gyro-ekf
  - use: route
    path:
      - {wait: 5}  # At rest, the gyro reads its bias.
      - {square: 3.8}
      - {square: 3.8, clockwise: true}

expect:
  robot.end_error_percent: {max: 1}
  robot.coverage: {min: 0.99}
