version: 1
description: my-stage beside the shipped tracker, as a hand moves a ball
plugins: [@PLUGIN@]

parts:
  ball: {shape: {sphere: 0.07}, colour: red}

rig:
  camera: {model: kinect-v1}

world:
  camera: {pose: [0, -0.6, 0.5], look_at: [0, 0, 0.05]}
  parts:
    ball: {pose: [-0.1, 0, 0.035]}
  hands:
    right: {}
  script:
    - {do: pick, hand: right, part: ball, from: side}
    - {do: move, hand: right, to: [0.1, 0, 0.12]}

pipeline:  # Both trackers are scored. The last is drawn, and is what `expect` is about.
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: my-stage
    behind: 0.035

expect:
  parts.position_error_mm.median: {max: 12}
  parts.coverage: {min: 0.8}
