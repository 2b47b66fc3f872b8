version: 1
description: Fits a base's wheels and gyro to motion capture, by robust least squares
extends: scenes/uncalibrated.yaml

rig:
  bases:
    robot:
      gyro: {}

world:
  robots:
    robot:
      gyro_scale: {uniform: [0.99, 1.01]}
      gyro_bias: {uniform: [-0.002, 0.002]}

pipeline:
  - use: dead-reckoning
  - use: route
    laps: 2
    path:
      - {square: 1.5}
      - {square: 1.5, clockwise: true}
      - {circle: 0.6}
      - {circle: 0.6, clockwise: true}
      - {turn_deg: 720}
      - {wait: 2}
      - {turn_deg: -720}
  - use: calibrate

expect:
  calibration.max_error_percent: {max: 0.2}
  calibration.gyro_scale_error_percent: {max: 0.2}
