version: 1
description: Guidance through an L of five cubes that all look alike
extends: scenes/desk.yaml

parts:  # Parts that look alike are named from left to right, as they lie at the start.
  a: &cube {shape: {box: [0.036, 0.036, 0.036]}, colour: blue}
  b: *cube
  c: *cube
  d: *cube
  e: *cube

assembly:
  connections:  # Any cube may stand in for any other.
    - {parts: [c, a], pose: &ahead [-0.036, 0, 0]}
    - {parts: [a, e], pose: *ahead}
    - {parts: [e, b], pose: &aside [0, -0.036, 0]}
    - {parts: [b, d], pose: *aside}

world:
  parts:
    a: {pose: {position: [-0.2, &y {uniform: [0.07, 0.13]}, 0.018], rpy_deg: &turn [0, 0, {uniform: [-30, 30]}]}}
    b: {pose: {position: [-0.1, *y, 0.018], rpy_deg: *turn}}
    c: {pose: {position: [0, *y, 0.018], rpy_deg: *turn}}
    d: {pose: {position: [0.1, *y, 0.018], rpy_deg: *turn}}
    e: {pose: {position: [0.2, *y, 0.018], rpy_deg: *turn}}
  script:
    - {do: wait, duration: 0.5}
    - do: build
      hand: right
      order: any
      pose: {position: [0.06, -0.02, 0.0182], rpy_deg: [0, 0, {uniform: [-15, 15]}]}
    - {do: rest, hand: right, duration: 0.7}

pipeline:
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: connections
  - use: guidance

# Cubes that the hand covers together can swap names, so joints are not expected by name.
expect:
  guidance.steps_done: {min: 4}
  parts.visible_coverage: {min: 0.95}
