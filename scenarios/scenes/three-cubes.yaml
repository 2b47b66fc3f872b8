version: 1
description: A row of three cubes is to be built from the red one on; a yellow one is spare
extends: cubes.yaml

parts: {purple: ~}

assembly:
  connections:
    - {parts: [red, green], pose: &ahead [-0.036, 0, 0]}
    - {parts: [green, blue], pose: *ahead, after: [red+green]}

world:
  # From the side, the camera sees between thumb and fingers. From across the desk, a cube that is
  # held askew and taken away again would never show.
  camera: {pose: [-0.52, 0, 0.58], look_at: [0.02, 0.02, 0.02]}
  parts:
    red: {pose: {position: [0.05, -0.03, 0.018], rpy_deg: [0, 0, 0]}}
    purple: ~

pipeline:
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: connections
  - use: guidance
