version: 1
description: Three moving robots correct each other's odometry, with no landmark in sight
extends: scenes/team.yaml

pipeline:
  - use: dead-reckoning  # Each robot alone.
  - use: cooperative-ekf
  - {use: route, name: alpha-route, robot: alpha, path: [{turn_deg: 135}, {square: 1.8}], laps: 2}
  - {use: route, name: beta-route, robot: beta, path: [{circle: 1}], laps: 9, ends_run: false}
  - use: route
    name: gamma-route
    robot: gamma
    path: [{square: 2, clockwise: true}]
    laps: 9
    ends_run: false

expect:
  robots.alpha.position_error_m.rmse: {max: 0.1}
  robots.beta.position_error_m.rmse: {max: 0.1}
  robots.gamma.position_error_m.rmse: {max: 0.1}
