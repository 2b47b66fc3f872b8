# skopos run wander.yaml
version: 1
description: A stage in Python drives a robot round a room
extends: scenes/room.yaml
duration: 45
plugins: [wander.py]

rig:
  bases:
    robot: {model: kobuki, laser: {}}

pipeline:
  - use: wander

expect:
  robot.distance_m: {min: 6}
  robot.end_error_percent: {max: 10}
  wander.turns: {min: 1}
