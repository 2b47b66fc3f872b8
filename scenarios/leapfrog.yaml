version: 1
description: Two groups of robots cross a hall by turns, the parked serving as landmarks
extends: scenes/team.yaml

pipeline:
  - use: dead-reckoning  # Each robot alone.
  - use: cooperative-ekf
  - use: route
    name: alpha-route
    robot: alpha
    path: [{straight: 3}, {wait: 14}]
    laps: 4
    ends_run: false
  - {use: route, name: beta-route, robot: beta, path: [{wait: 14}, {straight: 3}], laps: 4}
  - {use: route, name: gamma-route, robot: gamma, path: [{wait: 14}, {straight: 3}], laps: 4}

expect:
  robots.alpha.position_error_m.rmse: {max: 0.2}
  robots.beta.position_error_m.rmse: {max: 0.2}
  robots.gamma.position_error_m.rmse: {max: 0.2}
