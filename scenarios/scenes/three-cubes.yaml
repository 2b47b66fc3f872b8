version: 1
description: A row of three cubes is to be built from the red one on; a yellow one is spare
extends: cubes.yaml

parts: {purple: ~}

assembly:
  connections:
    - {parts: [red, green], pose: &ahead [-0.036, 0, 0]}
    - {parts: [green, blue], pose: *ahead, after: [red+green]}

world:
  parts:
    red: {pose: {position: [0.05, -0.03, 0.018], rpy_deg: [0, 0, 0]}}
    purple: ~

pipeline:
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: connections
  - use: guidance
