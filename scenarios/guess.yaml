version: 1
description: A hand builds one of three structures in any order, and the assistant names it
extends: scenes/cubes.yaml

assembly:
  structures:
    row:
      connections:
        - &red-green {parts: [red, green], pose: &ahead [-0.036, 0, 0]}
        - &green-blue {parts: [green, blue], pose: *ahead}
        - {parts: [blue, yellow], pose: *ahead}
        - {parts: [yellow, purple], pose: *ahead}
    L:
      connections:
        - *red-green
        - *green-blue
        - {parts: [blue, yellow], pose: &aside [0, -0.036, 0]}
        - {parts: [yellow, purple], pose: *aside}
    T:
      connections:
        - *red-green
        - *green-blue
        - {parts: [green, yellow], pose: *aside}
        - {parts: [yellow, purple], pose: *aside}

world:
  script:
    - {do: wait, duration: 0.5}
    - do: build  # The seed chooses the structure.
      hand: right
      order: any
      pose: {position: [0.06, -0.02, 0.0182], rpy_deg: [0, 0, {uniform: [-15, 15]}]}
    - {do: rest, hand: right, duration: 0.7}

pipeline:
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: connections
  - use: guess

expect:
  events.guess.right: {min: 1}
  events.connected.on_time: {min: 4}
  events.connected.false: {max: 0}
  parts.position_error_mm.median: {max: 4}
  parts.visible_coverage: {min: 0.95}
