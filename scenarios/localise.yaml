version: 1
description: An EKF finds a robot among surveyed landmarks and steers it round the room
extends: scenes/landmark-room.yaml
duration: 200  # In case the robot never finds out where it is, and so never sets off.

rig:
  bases:
    robot:
      sightings: {miss_share: 0.2, wrong_share: 0.03}

world:
  robots:
    robot:
      start:
        position: [{uniform: [-1, 1]}, {uniform: [-1, 1]}]
        heading_deg: {uniform: [-180, 180]}

pipeline:
  - use: landmark-ekf
  - use: route
    path:
      - {to: [2.2, -1.4]}
      - {to: [2.2, 1.4]}
      - {to: [-2.2, -1.4]}
      - {to: [-2.2, 1.4]}
      - {to: [0, 0]}

expect:  # These hold on MRCLAM too.
  robot.position_error_m.rmse: {max: 0.15}
  robot.coverage: {min: 0.9}
