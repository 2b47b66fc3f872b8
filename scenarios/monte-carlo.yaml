version: 1
description: Particles find a robot among landmarks that all look alike, and again after a kidnap
extends: scenes/kidnap.yaml

rig:
  bases:
    robot:
      sightings: {identities: false, miss_share: 0.2}

pipeline:
  - use: dead-reckoning  # The robot circles blindly, as it does not know where it is.
  - use: route
    path: [{circle: 0.5}, {circle: 0.5, clockwise: true}]
    laps: 2
  - use: monte-carlo
