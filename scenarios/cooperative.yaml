version: 1
description: Three moving robots correct each other's odometry, with no landmark in sight
extends: scenes/team.yaml

pipeline:
  - use: dead-reckoning  # Each robot alone.
  - use: cooperative-ekf
  - {use: route, name: red-route, robot: red, path: [{turn_deg: 135}, {square: 1.8}], laps: 2}
  - {use: route, name: green-route, robot: green, path: [{circle: 1}], laps: 9, ends_run: false}
  - use: route
    name: blue-route
    robot: blue
    path: [{square: 2, clockwise: true}]
    laps: 9
    ends_run: false

expect:
  robots.red.position_error_m.rmse: {max: 0.1}
  robots.green.position_error_m.rmse: {max: 0.1}
  robots.blue.position_error_m.rmse: {max: 0.1}
