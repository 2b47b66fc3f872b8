version: 1
description: Goel's three estimators on a robot that skids in turns, and GPS with an outage
extends: scenes/yard.yaml

rig:
  bases:
    robot:
      gps: {sigma: 0.8}

world:
  robots:
    robot:
      separation_scale: {uniform: [1.2375, 1.2625]}    # Skid acts like wheels further apart.
      left_diameter_scale: {uniform: [0.998, 1.002]}   # What a calibration leaves.
      right_diameter_scale: {uniform: [0.998, 1.002]}
      gyro_bias: {uniform: [-0.001, 0.001]}            # What zeroing it at rest leaves.
      gps_outages: [[60, 100]]

pipeline:
  - {use: goel, name: raw, estimator: raw, gps: false}
  - {use: goel, name: calibrated, estimator: calibrated, skid: 1.25, gps: false}
  - {use: goel, name: kalman, skid: 1.25, gps: false}
  - use: route
    speed: 0.6
    path: [{square: 25}]
  - {use: goel, name: switching, skid: 1.25}

expect:
  robot.position_error_m.rmse: {max: 2}
  robot.coverage: {min: 0.99}
  switching.switches: {min: 10}
