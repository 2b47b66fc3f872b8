version: 1
description: A Kinect on a robot reads ArUco markers on the walls, and an EKF steers by them
extends: scenes/room.yaml
duration: 60  # In case the robot never finds out where it is, and so never sets off.

map:
  landmarks:
    m0: {position: [3.98, -0.9], marker: {id: 0, size: 0.2, facing_deg: 180}}
    m1: {position: [3.98, 0.4], marker: {id: 1, size: 0.2, facing_deg: 180}}
    m2: {position: [3.3, 2.98], marker: {id: 2, size: 0.2, facing_deg: -90}}
    m3: {position: [0.4, 2.98], marker: {id: 3, size: 0.2, facing_deg: -90}}
    m4: {position: [-0.8, 2.98], marker: {id: 4, size: 0.2, facing_deg: -90}}

rig:
  camera: {model: kinect-v1}
  bases:
    robot: {model: kobuki}

world:
  floor: {roughness: 1e-6}
  robots:
    robot:
      start: {position: [0.5, {uniform: [-0.4, 0]}], heading_deg: {uniform: [-5, 5]}}
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}

pipeline:
  - use: markers
  - use: landmark-ekf
  - use: route
    path: [{to: [1.5, 0]}, {to: [1, 1]}]

expect:
  robot.position_error_m.rmse: {max: 0.1}
  robot.coverage: {min: 0.9}
