version: 1
description: Wheels at 50 Hz, a gyro at 80 Hz and a compass at 1 Hz feed one filter
extends: scenes/yard.yaml

rig:
  bases:
    robot:
      gyro: {rate_hz: 80}
      compass: {rate_hz: 1, sigma_deg: 2}

pipeline:
  - use: gyro-ekf  # The same without the compass.
  - use: multirate-ekf
  - use: route
    path:
      - {wait: 5}
      - {straight: 10}
      - {turn_deg: 90}
      - {circle: 1.5}
      - {straight: 8}

expect:
  robot.rotation_error_deg.rmse: {max: 1.2}
  robot.position_error_m.rmse: {max: 0.2}
  robot.coverage: {min: 0.99}
