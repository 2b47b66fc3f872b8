version: 1
description: Particles find a robot by its laser in a furnished room, and again after a kidnap
extends: scenes/kidnap.yaml

rig:
  bases:
    robot:
      laser: {beams: 180}

pipeline:
  - use: dead-reckoning  # The robot circles blindly, as it does not know where it is.
  - use: route
    path: [{circle: 0.5}, {circle: 0.5, clockwise: true}]
    laps: 2
  - use: monte-carlo

map:
  landmarks: null
