version: 1
description: Two groups of robots cross a hall by turns, the parked serving as landmarks
extends: scenes/team.yaml

pipeline:
  - use: dead-reckoning  # Each robot alone.
  - use: cooperative-ekf
  - use: route
    name: red-route
    robot: red
    path: [{straight: 3}, {wait: 14}]
    laps: 4
    ends_run: false
  - {use: route, name: green-route, robot: green, path: [{wait: 14}, {straight: 3}], laps: 4}
  - {use: route, name: blue-route, robot: blue, path: [{wait: 14}, {straight: 3}], laps: 4}

expect:
  robots.red.position_error_m.rmse: {max: 0.2}
  robots.green.position_error_m.rmse: {max: 0.2}
  robots.blue.position_error_m.rmse: {max: 0.2}
